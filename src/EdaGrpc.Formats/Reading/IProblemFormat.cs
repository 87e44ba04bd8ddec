using EdaGrpc.V1;

namespace EdaGrpc.Formats.Reading;

/// <summary>One file format. A new one is a folder and a line in <see cref="ProblemReader"/>.</summary>
internal interface IProblemFormat
{
    /// <summary>The value of <see cref="ImportProblemResponse.Format"/>.</summary>
    string Name { get; }

    /// <summary>Whether the file is meant to be in this format, even if it turns out to be damaged.</summary>
    bool Recognises(SourceFile file);

    Problem Read(Import import);
}
