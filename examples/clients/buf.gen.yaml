# Run from the repository's root: npm run generate
version: v2
clean: true
inputs:
  - directory: .
plugins:
  - local: protoc-gen-es
    out: examples/clients/typescript/generated
    opt: [target=ts, import_extension=js, json_types=true]
  - protoc_builtin: python
    out: examples/clients/python/generated
  - protoc_builtin: pyi
    out: examples/clients/python/generated
  - local: grpc_python_plugin
    out: examples/clients/python/generated
