# make hello     install what a Linux build needs, then compile and run hello world
# make test      install the other toolchains, then run the unit tests and the conformance suite
# make quick     the corpus in llvm-linux, and generated programs on both backends and systems
# make lint      run the linter and the type checker
# make bench     measure against C++, Rust and D
# make coverage  measure which lines of the compiler the conformance cases reach
# make vsix      pack the extension for VS Code as dist/neat.vsix
# make nightly   run every case everywhere, generated programs and benchmarks; write reports/
# make site      build the manual, the library's reference and the report into site/dist/
# make site-test build the site, and look at it in Chromium
#
# SHARE=10 has `test` and `nightly` take a fixed 10% of the cases outside the configurations that
# run whole; the output says so. NIGHTLY passes other options, as in NIGHTLY=--no-bench.

.PHONY: vsix hello build test quick lint bench coverage nightly site site-test dependencies site-dependencies
.NOTPARALLEL:
MAKEFLAGS += --no-print-directory
MAIN_CONFIGURATIONS = llvm-linux,c-linux,*-windows,llvm-linux-O,c-linux-O,*-windows-O,llvm-linux-O-asan

hello: build
	@folder=$$(mktemp -d) && trap 'rm -r "$$folder"' EXIT && cd "$$folder" && \
	printf '%s\n' 'module hello;' 'import std.stdio;' 'void main() { print("Hello World"); }' \
	  > hello.nt && "$(CURDIR)/dist/neat.cjs" hello.nt && ./hello

build: dependencies
	@.ci/install build
	@npm run --silent build

test: dependencies site-dependencies
	@.ci/install test
	@npm test --silent $(if $(SHARE),-- --share=$(SHARE))

quick: dependencies
	@.ci/install test
	@npm test --silent -- --quick

lint: dependencies site-dependencies
	npm run --silent lint -- --error-on-warnings
	npm run --silent typecheck
	npm run --silent typecheck -- --project site
	@.ci/install lint
	pyflakes3 runtime/gdb

bench: build
	@.ci/install bench
	node --import tsx bench/main.ts --json reports/bench.json

coverage: build
	@.ci/install test
	node --import tsx compiler/tests/coverage/main.ts --least 97 --json reports/coverage.json

nightly: build
	@.ci/install test bench
	-$(MAKE) coverage
	node dist/neat-conformance.js nightly --coverage reports/coverage.json \
	  --whole '$(MAIN_CONFIGURATIONS)' $(if $(SHARE),--share=$(SHARE)) $(NIGHTLY)

site: dependencies site-dependencies
	node --import tsx site/main.ts

site-test: site
	@.ci/install browser
	node --import tsx site/tests/browser.ts

vsix: dependencies
	@node --import tsx editors/pack-vscode.ts

# `npm ci` empties node_modules, which must not happen through a link to another checkout's.
dependencies:
	@if [ ! -L node_modules ] && [ ! node_modules/.package-lock.json -nt package-lock.json ]; then \
	  echo 'Installing the npm packages of package-lock.json'; \
	  npm ci --include=dev --no-audit --no-fund --loglevel=error; \
	fi

site-dependencies:
	@if [ ! site/node_modules/.package-lock.json -nt site/package-lock.json ]; then \
	  echo 'Installing the npm packages of site/package-lock.json'; \
	  npm ci --prefix site --include=dev --no-audit --no-fund --loglevel=error; \
	fi
