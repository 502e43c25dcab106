name: CI
on: [push, pull_request]
permissions:
  contents: read
# A newer push cancels the run of the one before it.
concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true
jobs:
  # These are the parts of .ci/run, side by side.
  ci:
    name: ${{ matrix.part }}
    strategy:
      fail-fast: false
      matrix:
        part: [scripts/test, scripts/sanitize address, scripts/sanitize methods, scripts/lint]
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 30
    steps:
      # Without git, the checkout would not be a repository, and the linters list their files with git.
      - run: apt-get update && apt-get install -y git ca-certificates && git config --global safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v4
      - run: ${{ matrix.part }}
