# Save as .github/workflows/gate.yml
name: gate
on:
  pull_request:
  merge_group:
  push:
    branches: [main]
permissions:
  contents: read

jobs:
  quick:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with: { node-version: 22, cache: npm }
      - run: npm ci
      - run: make # Build your solver here.
      - run: npx eulerbench verify . --suite quick --baseline baseline.json
      - name: Summary and annotations
        if: ${{ !cancelled() && hashFiles('out/summary.md') }}
        run: cat out/annotations.txt && cat out/summary.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with: { name: report, path: out }
