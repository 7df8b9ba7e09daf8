# The site's navigation. `make docs` fails if a page of docs/ is missing here.
root: index
subtrees:
  - caption: Tutorials
    entries:
      - file: tutorial-star
      - file: tutorial-binary
      - file: tutorial-plugin
      - file: tutorial
  - caption: Running Folia
    entries:
      - file: installing
      - file: run-description
      - file: automatic-grid
      - file: running
      - file: warnings
      - file: campaigns
      - file: clusters
  - caption: Setting up the physics
    entries:
      - file: stars
      - file: binary-data
      - file: binaries
      - file: black-hole-binaries
  - caption: Reading the results
    entries:
      - file: output
      - file: reports
      - file: waveforms
      - file: black-holes
      - file: ejecta
      - file: python
  - caption: Equations and methods
    entries:
      - file: equations
      - file: gauges
      - file: hydro
      - file: hot-matter
      - file: boundaries
      - file: methods
  - caption: Accuracy and speed
    entries:
      - file: validation
      - file: studies
      - file: performance
  - caption: Extending Folia
    entries:
      - file: plugins
      - file: sdk
      - file: abi
      - file: architecture
  - caption: Reference
    entries:
      - file: options
