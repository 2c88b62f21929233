name: semvm lint
description: Annotate version constraints that the real tool refuses or misreads, and locks and runtimes that disagree with them
inputs:
  path:
    description: The folder or manifest to lint
    default: .
  args:
    description: Further flags of semvm lint, with spaces between them
    default: ""
  version:
    description: The tag of the release to use. The default is the ref after the @, so a commit or a branch there needs this.
    default: ""
runs:
  using: composite
  steps:
    - name: Install semvm
      shell: bash
      env:
        RELEASE: ${{ github.server_url }}/${{ github.action_repository }}/releases/download/${{ inputs.version || github.action_ref }}
      run: bash "$GITHUB_ACTION_PATH/release/install" "$RELEASE" "$RUNNER_TEMP/semvm"
    - name: Lint
      shell: bash
      env:
        LINTED: ${{ inputs.path }}
        FLAGS: ${{ inputs.args }}
      run: |
        read -r -a flags <<<"$FLAGS"
        "$RUNNER_TEMP/semvm/semvm" lint --format github "${flags[@]}" -- "$LINTED"
