using System.Text.Json.Serialization;

namespace ProfileScaler.Profiles.Maps;

/// <summary>The part of one source statement that lies in one segment.</summary>
internal sealed record Statement(int Document, SourceSpan Span, StatementRole Role)
{
    /// <summary>A hash of what this part does, which is the same in Debug and Release, and 0 if it only jumps.</summary>
    public uint Shape { get; init; }

    [JsonIgnore]
    public bool IsCode => Role is StatementRole.Start or StatementRole.Continuation;
}

internal enum StatementRole
{
    Start,

    /// <summary>A later part of a statement that starts in another segment, such as one arm of <c>a ? b : c</c>.</summary>
    Continuation,
    Brace,

    /// <summary>Code that the compiler added to the statement.</summary>
    Plumbing,
}

/// <summary>Lines and columns count from 1, and the end column is exclusive.</summary>
internal readonly record struct SourceSpan(int Line, int Column, int EndLine, int EndColumn)
{
    public bool Contains(SourceSpan other) =>
        (Line, Column).CompareTo((other.Line, other.Column)) <= 0
        && (EndLine, EndColumn).CompareTo((other.EndLine, other.EndColumn)) >= 0;
}
