name: Nightly

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

concurrency: nightly

jobs:
  shard:
    runs-on: ubuntu-24.04
    timeout-minutes: 120
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4, 5, 6, 7, 8]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20, cache: npm }
      - run: .ci/install test && make build
      # Failing cases give status 1. Whether they are regressions is decided after merging.
      - run: >-
          node dist/neat-conformance.js nightly --seed ${{ github.run_number }}000
          --shard ${{ matrix.shard }}/${{ strategy.job-total }}
          --json shard-${{ matrix.shard }}.json || test $? = 1
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: part-shard-${{ matrix.shard }}
          path: shard-${{ matrix.shard }}.json

  bench:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20, cache: npm }
      - run: make bench
      - uses: actions/upload-artifact@v4
        with: { name: part-bench, path: reports/bench.json }

  coverage:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20, cache: npm }
      - run: make coverage
      # A share that is too low fails this job, and is published all the same.
      - uses: actions/upload-artifact@v4
        if: always()
        with: { name: part-coverage, path: reports/coverage.json }

  publish:
    needs: [shard, bench, coverage]
    if: ${{ !cancelled() }}
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions:
      contents: read
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - uses: actions/checkout@v4
      # The committed report must never be published as tonight's. Until `merge` replaces it, the
      # page says that there is none.
      - id: clear
        run: |
          rm -f reports/latest.json reports/bench.json reports/coverage.json
          notice='The nightly run failed before it could write a report.'
          echo "**$notice**" > reports/README.md
          echo "<!doctype html><title>No report</title><h1>$notice</h1>" > reports/index.html
      - uses: actions/setup-node@v4
        with: { node-version: 20, cache: npm }
      - run: npm ci && npm run build
      - uses: actions/download-artifact@v4
        with: { pattern: part-*, path: parts, merge-multiple: true }
      # The history passes from night to night through the cache; the baseline is the committed one.
      - id: history
        uses: actions/cache/restore@v4
        with:
          path: reports/history.json
          key: history-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: history-
      - run: >-
          node dist/neat-conformance.js merge parts/shard-*.json
          --bench parts/bench.json --coverage parts/coverage.json --reports reports
      - if: ${{ !cancelled() && steps.clear.outcome == 'success' }}
        run: cat reports/README.md >> "$GITHUB_STEP_SUMMARY"
      - if: ${{ !cancelled() && steps.history.outcome == 'success' }}
        uses: actions/cache/save@v4
        with:
          path: reports/history.json
          key: history-${{ github.run_id }}-${{ github.run_attempt }}
      # If the site cannot be built, the report is published alone.
      - if: ${{ !cancelled() && steps.clear.outcome == 'success' }}
        run: |
          cp -r reports pages
          SITE_BASE=$(basename "$GITHUB_REPOSITORY") make site-test
          rm -r pages
          cp -r site/dist pages
      - if: ${{ !cancelled() && steps.clear.outcome == 'success' }}
        uses: actions/upload-pages-artifact@v3
        with: { path: pages }
      - if: ${{ !cancelled() && steps.clear.outcome == 'success' }}
        id: pages
        uses: actions/deploy-pages@v4
