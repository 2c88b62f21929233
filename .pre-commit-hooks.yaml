# `semvm` compiles the command on its first run. `semvm-system` runs a built one from the PATH.
- &compiled
  id: semvm
  name: semvm lint
  description: Find version constraints that the real tool refuses or misreads
  entry: semvm lint --related
  require_serial: true
  language: rust
  files: '(\.(ya?ml|json|toml|lock|locked|tf|tofu|hcl|tpl|gotmpl|txt|in|gemspec|(cs|fs|vb)proj|props|targets|Dockerfile)|(^|/)(setup\.(cfg|py)|library\.properties|Kustomization|Pipfile|Gemfile|gems\.rb|go\.(mod|work)|pom\.xml|(Docker|Container)file(\.[^/]*)?|\.[a-z]+-versions?|\.nvmrc|rust-toolchain))$'
  exclude: '(^|/)(_*(test[-_]?)?fixtures?_*|test[-_]?(data|cases|projects)|syntax-tests|third[-_]party|vendor(ed)?|node_modules|bower_components|\.yarn)/'
- <<: *compiled
  id: semvm-system
  language: system
