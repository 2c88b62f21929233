# Copy this to .github/workflows/, with the owner of semvm's repository in place of OWNER.
name: Version constraints
on: [pull_request]
permissions:
  contents: read
jobs:
  lint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: OWNER/semvm@v0.1.0
