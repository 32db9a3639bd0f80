version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - misspell
    - nolintlint
    - unconvert
  exclusions:
    presets:
      - std-error-handling
    rules:
      # What cpu/mem deprecates is for the engines and the graphics accelerator.
      - path: ^(cpu|kernel/internal/display)/
        text: SA1019
    paths:
      - node_modules
  settings:
    misspell:
      ignore-rules: [exportfs]
    staticcheck:
      # ABI constants keep their C names, and messages name products such as HP-UX.
      checks: [all, -ST1003, -ST1005, -ST1022, -QF1008]
formatters:
  enable:
    - gofmt
