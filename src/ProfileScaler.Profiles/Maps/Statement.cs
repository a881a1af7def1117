using System.Text.Json.Serialization;

namespace ProfileScaler.Profiles.Maps;

/// <summary>The part of one source statement that lies in one segment.</summary>
/// <param name="Document">Its file, as an index into <see cref="AssemblyMap.Documents"/>.</param>
/// <param name="Span">Where the statement is in that file.</param>
/// <param name="Role">Which part of the statement this is.</param>
internal sealed record Statement(int Document, SourceSpan Span, StatementRole Role)
{
    /// <summary>The <see cref="Shape"/> of a part that only moves values and jumps.</summary>
    public const uint ShapeOfJump = 0;

    /// <summary>The <see cref="Shape"/> of a part that only gives the value 1.</summary>
    public const uint ShapeOfOne = 822_103_331;

    /// <summary>A hash of what this part does, which is the same in Debug and Release.</summary>
    public uint Shape { get; init; }

    /// <summary>
    /// A hash of the whole statement's tokens, less the names that a rename elsewhere would alter. It is set on the
    /// part that starts the statement, and is 0 without C# source and in an older map.
    /// </summary>
    public uint Tokens { get; init; }

    /// <summary>Whether it is the user's own code, rather than a brace or the compiler's addition.</summary>
    [JsonIgnore]
    public bool IsCode => Role is StatementRole.Start or StatementRole.Continuation;
}

/// <summary>Which part of a source statement a segment holds.</summary>
internal enum StatementRole
{
    /// <summary>The part with which the statement begins to run.</summary>
    Start,

    /// <summary>
    /// A later part of a statement that starts in another segment, such as one arm of <c>a ? b : c</c>.
    /// </summary>
    Continuation,

    /// <summary>An opening or closing brace, to which the compiler gives a position of its own.</summary>
    Brace,

    /// <summary>Code that the compiler added to the statement.</summary>
    Plumbing,
}

/// <summary>A range of source text. Lines and columns count from 1, and the end column is exclusive.</summary>
internal readonly record struct SourceSpan(int Line, int Column, int EndLine, int EndColumn)
{
    public bool Contains(SourceSpan other)
    {
        var startsNoLater = (Line, Column).CompareTo((other.Line, other.Column)) <= 0;
        var endsNoEarlier = (EndLine, EndColumn).CompareTo((other.EndLine, other.EndColumn)) >= 0;
        return startsNoLater && endsNoEarlier;
    }
}
