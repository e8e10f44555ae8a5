# Installs the open tools that are missing, and puts the Python ones on PATH.
# Sourced from the repository's root.

# Each is a command, or a check, and the Debian package that provides it.
missing=()
need() { eval "$1" >/dev/null 2>&1 || missing+=("$2"); }
need "command -v iverilog" iverilog
need "command -v verilator" verilator
need "command -v yosys" yosys
need "command -v z3" z3
need "command -v nextpnr-ice40" nextpnr-ice40
need "command -v icepack" fpga-icestorm
need "command -v g++" g++
need "command -v make" make
need "command -v ccache" ccache
need "command -v riscv64-unknown-elf-gcc" gcc-riscv64-unknown-elf
need "command -v arm-none-eabi-gcc" gcc-arm-none-eabi
need "command -v tclsh" tcl
need "python3 -c 'import ensurepip'" python3-venv
need "python3 -c 'import os, sysconfig; os.stat(sysconfig.get_path(\"include\") + \"/Python.h\")'" python3-dev

if ((${#missing[@]})); then
    if ! command -v apt-get >/dev/null; then
        echo "Install these with your package manager, then run again: ${missing[*]}" >&2
        exit 1
    fi
    echo "Installing with apt-get: ${missing[*]}"
    as_root=(env DEBIAN_FRONTEND=noninteractive)
    ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
fi

python_tools="$PWD/target/python-tools"
wanted=$(cat tests/requirements.txt sim/requirements.txt sim/soc/requirements.txt)
if [[ "$(cat "$python_tools/installed" 2>/dev/null)" != "$wanted" ]]; then
    echo "Installing with pip into target/python-tools:" $(grep -v '^-' <<<"$wanted")
    python3 -m venv "$python_tools"
    "$python_tools/bin/pip" install --quiet --disable-pip-version-check -r tests/requirements.txt
    echo "$wanted" >"$python_tools/installed"
fi
export PATH="$python_tools/bin:$PATH"
# Every build by Verilator compiles the same run-time library.
export OBJCACHE=ccache CCACHE_DIR="$PWD/target/ccache"
