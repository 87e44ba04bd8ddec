using System.CommandLine;
using EdaGrpc.Cli.Arguments;
using EdaGrpc.Cli.Display;

namespace EdaGrpc.Cli.Commands;

internal sealed class ProtosCommand : Command
{
    public ProtosCommand()
        : base("protos", "Write the API's .proto files with their imports, to generate a client in any language.")
    {
        var output = Flag.Add<string>(
            this, "--output", "DIR", "The folder to write into. It is made if it is missing.");
        output.Required = true;
        SetAction(parsed => Write(parsed.GetRequiredValue(output)));
    }

    private static void Write(string folder)
    {
        if (folder.Length == 0 || File.Exists(folder))
        {
            throw new CommandException($"--output takes a folder, and '{folder}' is none.");
        }

        foreach (var path in ProtoFiles.Paths)
        {
            var file = new FileInfo(Path.Combine(folder, path));
            file.Directory!.Create();
            File.WriteAllBytes(file.FullName, ProtoFiles.Read(path));
        }

        Terminal.Note($"Wrote {ProtoFiles.Paths.Count} files. Give protoc this folder to import from: -I {folder}");
    }
}
