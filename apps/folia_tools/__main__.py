"""Started by the folia executable and by its Slurm scripts, as `python3 THIS_FOLDER COMMAND ...`.

Users' arguments have been checked by then.
"""

import json
import sys
from pathlib import Path


def _dispatch(command: str, folder: str, *arguments: str) -> int:
    if command == "report":
        from folia_tools.report.command import report

        return report(Path(folder), float(arguments[0]))
    if command == "slurm-task":
        from folia_tools.campaign.slurm import run_task

        return run_task(Path(folder), Path(arguments[0]))
    from folia_tools.campaign.command import campaign

    return campaign(folder, Path(arguments[0]), json.load(sys.stdin.buffer))


def main() -> int:
    # The package can be imported only after this.
    sys.path[0] = str(Path(__file__).resolve().parents[1])
    from folia_tools import errors

    try:
        return _dispatch(sys.argv[1], *sys.argv[2:])
    except (errors.BadInputError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return errors.FAILED if isinstance(error, OSError) else errors.BAD_INPUT
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
