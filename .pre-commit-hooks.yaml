- id: semvm
  name: semvm lint
  description: Find version constraints that the real tool refuses or misreads
  entry: semvm lint
  language: rust
  files: '(\.(ya?ml|json|tf|tpl|gotmpl)|(^|/)(Cargo\.toml|library\.properties|NOTES\.txt))$'
