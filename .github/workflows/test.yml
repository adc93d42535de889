name: test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          - { python: "3.11", pins: pins/tested.txt }
          - { python: "3.13", pins: pins/tested.txt }
          - { python: "3.11", pins: pins/oldest.txt }
    env:
      ODSM_PINS: ${{ matrix.pins }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - if: matrix.pins == 'pins/tested.txt' && matrix.python == '3.11'
        run: bash .ci/run
      - if: matrix.pins != 'pins/tested.txt' || matrix.python != '3.11'
        run: python run.py test
        env:
          ODSM_REQUIRE_BROWSER: "1"
