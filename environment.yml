# conda env create -f environment.yml && conda activate gr-coop && ./run demo
name: gr-coop
channels: [conda-forge, nodefaults]
dependencies:
  - gnuradio-core >=3.10.12,<3.11
  - gnuradio-grc
  - gnuradio-qtgui
  - gnuradio-soapy
  - gnuradio-uhd
  - ccache
  - cmake
  - cxx-compiler
  - eigen
  - fftw
  - libboost-devel
  - libdeflate
  - libhwy
  - ninja
  - pkg-config
  - pybind11
  - qwt 6.3.0 *_0  # Later builds are for Qt 6, and crash GNU Radio's plots.
  - rattler-build
  - zeromq
  - charset-normalizer
  - click
  - matplotlib-base
  - pip
  - rich
  - scipy
