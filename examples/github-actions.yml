# Copy this to .github/workflows/display.yml. It expects segsim as a git submodule in tools/segsim,
# which also pins its version, and your bus scripts in tests/display.
name: display
on: [push, pull_request]

jobs:
  display:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: true

      - name: Build segsim, without the window and simavr
        run: |
          tools/segsim/scripts/setup slim
          cmake -S tools/segsim -B build-segsim -DSEGSIM_WINDOW=OFF -DSEGSIM_AVR=OFF
          cmake --build build-segsim --parallel 4
          cmake --install build-segsim --prefix "$RUNNER_TEMP/segsim"
          echo "$RUNNER_TEMP/segsim/bin" >> "$GITHUB_PATH"
          echo "PKG_CONFIG_PATH=$RUNNER_TEMP/segsim/lib/pkgconfig" >> "$GITHUB_ENV"

      - name: Test the display
        run: segsim test --strict --junit display.xml tests/display

      - name: Keep the pictures of what went wrong
        if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: display-failures
          path: |
            display.xml
            **/*.actual.png
            **/*.diff.png
