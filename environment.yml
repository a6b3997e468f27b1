# The environment of `make setup`, with Tectonic: conda env create --file environment.yml
name: cnrga
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - tectonic
  - pip:
      - --requirement requirements.lock
      - --editable .
