# For conda and Binder. pip installs the versions of requirements.lock, as `make` does.
name: health-economy-compendium
channels:
  - conda-forge
dependencies:
  - python=3.11
  - make
  - pip
  - pip:
      - jupyter-book==1.0.4.post1
      - matplotlib==3.11.2
      - numba==0.68.1
      - numpy==2.4.6
      - pandas==3.1.2
      - papermill==2.7.0
      - pytest==9.2.0
      - scipy==1.17.1
      - -c requirements.lock
      - -e .[lab,test]
