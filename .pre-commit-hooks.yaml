- id: semvm
  name: semvm lint
  description: Find version constraints that the real tool refuses or misreads
  entry: semvm lint
  language: rust
  files: '(\.(ya?ml|json|tf|tofu|hcl|tpl|gotmpl)|(^|/)(Cargo\.toml|pyproject\.toml|setup\.(cfg|py)|.*(requirements|constraints).*\.(txt|in)|library\.properties|NOTES\.txt|Kustomization))$'
  exclude: '(^|/)(_*(test[-_]?)?fixtures?_*|test[-_]?data|third[-_]party|vendor(ed)?|node_modules|bower_components|\.yarn)/'
