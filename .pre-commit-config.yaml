# Runs the pinned tools of .venv, which `make lint` sets up. Nothing is downloaded.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: tools/in_venv.py ruff check --fix --force-exclude
        language: script
        types: [python]
      - id: ruff-format
        name: ruff format
        entry: tools/in_venv.py ruff format --force-exclude
        language: script
        types: [python]
      - id: mypy
        name: mypy
        entry: tools/in_venv.py mypy
        language: script
        files: ^(site_builder/|pyproject\.toml)
        pass_filenames: false
      - id: import-rules
        name: import rules
        entry: tools/in_venv.py lint-imports
        language: script
        files: ^(site_builder/|pyproject\.toml)
        pass_filenames: false
      - id: no-signing-keys
        name: no signing keys
        entry: A signing key must not be committed.
        language: fail
        files: (?i)\.(p12|pfx)$
