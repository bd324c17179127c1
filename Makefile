# Everything that these targets build or install goes under .build (archives under dist).

VERSION   ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
DIST      ?= dist

GOLANGCI_VERSION := v2.15.0
GOLANGCI := .build/golangci-lint-$(GOLANGCI_VERSION)/golangci-lint
VENV     := .build/venv
PYTHON   := $(VENV)/bin/python
TOOLS    := $(VENV)/installed

# The flags of a release, so that every target shares one set of compiled packages.
export GOFLAGS += -trimpath

.PHONY: build test test-go test-race test-e2e lint cross dist bench go-tally notebooks clean

build:
	CGO_ENABLED=0 go build -ldflags "-s -w -X main.version=$(VERSION)" -o .build/petz ./cmd/petz

test: test-go test-e2e

test-go:
	go test ./...

test-race:
	go test -race ./...

test-e2e: build $(TOOLS)
	browser=$$(.ci/browser $(PYTHON)) && PETZ_BROWSER=$$browser $(PYTHON) -m pytest -q -p no:cacheprovider --durations=8 cmd/petz/e2e

lint: $(GOLANGCI) $(TOOLS)
	@unformatted=$$(gofmt -l cmd dsl kernel solverlib) && if [ -n "$$unformatted" ]; then echo "gofmt: $$unformatted"; exit 1; fi
	go run ./kernel/symbols/internal/generate -check
	$(GOLANGCI) run ./...
	cd solverlib/internal/simd/gen && "$(CURDIR)/$(GOLANGCI)" run ./...
	$(VENV)/bin/shellcheck install.sh .ci/run .ci/browser .ci/dist
	$(PYTHON) -m ruff check --no-cache cmd
	$(PYTHON) -m ruff format --no-cache --check cmd
	$(PYTHON) -m mypy --strict --cache-dir .build/mypy cmd/petz/bench

# Between them these two differ from Linux on amd64 in every system and processor of a release.
cross:
	CGO_ENABLED=0 GOOS=darwin GOARCH=arm64 go build ./...
	CGO_ENABLED=0 GOOS=windows GOARCH=amd64 go build ./...

dist:
	.ci/dist "$(DIST)" "$(VERSION)" $(PLATFORMS)

bench: build $(TOOLS)
	$(PYTHON) cmd/petz/bench/compare.py .build/petz
	$(PYTHON) cmd/petz/bench/kernels.py .build/petz

go-tally:
	go run ./kernel/eval/internal/gotally

notebooks: build $(TOOLS)
	.build/petz install --prefix $(VENV)
	JUPYTER_PATH="$(CURDIR)/$(VENV)/share/jupyter" $(PYTHON) -m nbconvert --to notebook --execute --inplace \
		--ExecutePreprocessor.record_timing=False notebooks/*.ipynb

clean:
	rm -rf .build dist

$(TOOLS): cmd/petz/e2e/requirements.txt
	@python3 -c 'import sys, ensurepip; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "The tests need Python 3.11 or newer as python3, with its venv module."; exit 1; }
	python3 -m venv --clear $(VENV)
	$(PYTHON) -m pip install --quiet --disable-pip-version-check -r $<
	touch $@

$(GOLANGCI):
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)
