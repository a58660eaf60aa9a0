# SPDX-License-Identifier: GPL-3.0-or-later
# `./run packages` builds this with rattler-build, in an environment from environment.yml.
package:
  name: gr-coop
  version: ${{ env.get("COOP_VERSION") }}

source:
  path: ..

build:
  script:
    - >-
      cmake $CMAKE_ARGS -B build-conda -G Ninja -DCMAKE_INSTALL_PREFIX="$PREFIX"
      -DCMAKE_PREFIX_PATH="$PREFIX" -DPYTHON_EXECUTABLE="$PYTHON" -DGR_PYTHON_DIR="$SP_DIR"
    - cmake --build build-conda --parallel "$CPU_COUNT" --target install

requirements:
  build:
    - ${{ compiler('cxx') }}
    - ${{ stdlib('c') }}
    - cmake
    - ninja
    - pkg-config
  host:
    - gnuradio-core >=3.10.12,<3.11
    - gnuradio-qtgui  # It is not linked, but limits the versions of the others.
    - gnuradio-soapy
    - gnuradio-uhd
    - eigen
    - fftw
    - libboost-devel
    - libdeflate
    - libhwy
    - numpy
    - pybind11
    - python
    - uhd
    - volk
    - zeromq
  run:
    - gnuradio-grc
    - gnuradio-qtgui
    - gnuradio-soapy
    - gnuradio-uhd
    - charset-normalizer >=3
    - click >=8.1
    - matplotlib-base >=3.5
    - python
    - qwt ==6.3.0 *_0  # Later builds are for Qt 6, and crash GNU Radio's plots.
    - rich >=13
    - scipy >=1.8
    - simpy >=4
    - tomli >=2

tests:
  - script:
      - gr_coop doctor
      - gr_coop demo
      - gr_coop testbed "$PREFIX/share/gnuradio/examples/coop/testbeds/virtual-mimo.toml" --virtual --frames 80

about:
  license: GPL-3.0-or-later
  license_file: LICENSE
  summary: "Cooperative radio for GNU Radio: single-antenna nodes that work as one MIMO system"
