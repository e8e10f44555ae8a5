# Installs what is missing, and builds wangnet unless WANGNET names one. Sourced by the commands beside it.

for path in WANGNET_DATA WANGNET; do
    [[ -z "${!path:-}" || "${!path}" == /* ]] || export "$path=$PWD/${!path}"
done
pushd "$(dirname "${BASH_SOURCE[0]}")/../.." >/dev/null
source tests/tools.sh >&2

if [[ -z "${WANGNET:-}" ]]; then
    cargo build --locked --target-dir target
    export WANGNET="$PWD/target/debug/wangnet"
fi
popd >/dev/null
