#!/usr/bin/env bash
# Packs a fresh clone of the last commit, and uses the packages as a new user would: the installed tool solves
# a model, and a new console project runs the README's code. All of it happens in a temporary folder.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# No build server or scratch file may outlive the script.
mkdir tmp
export TMPDIR=$work/tmp MSBUILDDISABLENODEREUSE=1 DOTNET_CLI_USE_MSBUILD_SERVER=0 UseSharedCompilation=false

# The analyzers are the business of the ordinary build.
export RunAnalyzers=false

fail() { echo "check-packages: $1" >&2; exit 1; }
quietly() { "$@" > "$work/log" 2>&1 || { cat "$work/log" >&2; fail "this failed: $*"; }; }

# The coherence of examples/kuramoto.toml, from examples/references.json.
expect_coherence() {
    awk -v value="$2" 'BEGIN { error = value - 0.803226394028; exit !(error * error < 4e-12) }' || fail "$1 gave '$2', not 0.803226"
    echo "ok: $1 gives $2"
}

quietly git clone "file://$root" clone
feed=$work/clone/artifacts/packages
(cd clone && quietly dotnet pack)

quietly dotnet tool install McCub.Tool --tool-path tool --source "$feed"
cp clone/examples/kuramoto.toml .
quietly tool/mccub solve kuramoto.toml --plot plot.svg
expect_coherence "the installed tool" "$(awk '$1 == "coherence" { print $2 }' log)"
grep -q '</svg>' plot.svg || fail "the installed tool drew no plot"

installed=$(dirname "$(find tool -name McCub.Cli.dll | head -n 1)")
grep -q '"rollForward": "Major"' "$installed/McCub.Cli.runtimeconfig.json" || fail "the tool does not roll forward"
for bundled in "$installed"/*.dll; do
    name=$(basename "$bundled")
    [[ $name == McCub* ]] || grep -qF "$name" "$installed/THIRD-PARTY-NOTICES.txt" || fail "$name has no notice"
done
echo "ok: the tool rolls forward, and has a notice for all that it bundles"

# The project has a packages folder of its own, so no older McCub can be taken from a cache.
# The library's dependencies come from the folder that packing has just filled.
cache=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: *//' | tr -d '\r')
mkdir app
cat > app/nuget.config <<CONFIG
<configuration>
  <config><add key="globalPackagesFolder" value="../packages" /></config>
  <packageSources><clear /><add key="built" value="../clone/artifacts/packages" /><add key="cached" value="$cache" /></packageSources>
  <packageSourceMapping>
    <clear />
    <packageSource key="built"><package pattern="McCub*" /></packageSource>
    <packageSource key="cached"><package pattern="*" /></packageSource>
  </packageSourceMapping>
</configuration>
CONFIG
cd app
unset NUGET_PACKAGES
quietly dotnet new console --no-restore
quietly dotnet add package McCub
awk '/^```csharp/ { inside = 1; next } inside && /^```/ { exit } inside' ../clone/README.md > Program.cs
quietly dotnet run --no-restore
expect_coherence "the README's code" "$(awk 'END { print $1 }' ../log)"

for library in mccub/*/lib/*/McCub mccub.domain/*/lib/*/McCub.Domain; do
    compgen -G "../packages/$library.xml" > /dev/null || fail "$library has no XML docs"
done
if grep -Eiq 'OxyPlot|System\.CommandLine' obj/project.assets.json; then
    fail "a dependency of the tool reaches users of the library"
fi
grep -Eq 'id="McCub.Domain" version="\[[^],]+\]"' ../packages/mccub/*/mccub.nuspec || fail "McCub.Domain is not pinned"
! grep -Eq '\]\([^h]' ../packages/mccub/*/PACKAGE.md || fail "the packed README has a link into the repository"
echo "ok: the library has its XML docs, its own McCub.Domain, and none of the tool's dependencies"

# Without generated code, as under ahead-of-time compilation, the interpreter serves.
quietly dotnet run --no-restore -p:DynamicCodeSupport=false
expect_coherence "the interpreter" "$(awk 'END { print $1 }' ../log)"

# Of the programs at hand, the tool uses the most of the library. Its dependencies may warn of trimming; McCub may not.
cd ..
export NUGET_PACKAGES=$cache
quietly dotnet publish clone/src/Cli --use-current-runtime --self-contained --output trimmed \
    -p:PublishTrimmed=true -p:ILLinkTreatWarningsAsErrors=false -p:TreatWarningsAsErrors=false
! grep -E 'warning IL' log | sed 's/ \[.*//' | grep -E "'McCub|\.cs\(" || fail "McCub has warnings of trimming"
for model in kuramoto heston-call hodgkin-huxley cucker-smale; do
    quietly cmp <(trimmed/McCub.Cli solve "clone/examples/$model.toml" --tol 1e-3 --csv 2>&1) \
        <(tool/mccub solve "clone/examples/$model.toml" --tol 1e-3 --csv 2>&1)
done
echo "ok: a trimmed program gives the same digits"
