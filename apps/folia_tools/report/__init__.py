"""`folia report`: one page for a run or a campaign."""
