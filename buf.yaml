version: v2
modules:
  - path: protos
    lint:
      use: [STANDARD]
    breaking:
      use: [FILE]
      # The baseline has neither option. ContractTests holds both to the names that generated code had without them.
      except: [FILE_SAME_GO_PACKAGE, FILE_SAME_JAVA_PACKAGE]
  # Google's own files, which `dotnet build` copies out of the Google.Api.CommonProtos package.
  - path: artifacts/googleapis
    lint:
      ignore: [artifacts/googleapis]
    breaking:
      ignore: [artifacts/googleapis]
