version: v2
modules:
  - path: protos
    lint:
      use: [STANDARD]
    breaking:
      use: [FILE]
  # Google's own files, which `dotnet build` copies out of the Google.Api.CommonProtos package.
  - path: artifacts/googleapis
    lint:
      ignore: [artifacts/googleapis]
    breaking:
      ignore: [artifacts/googleapis]
