namespace ProfileScaler.Profiles.Maps;

/// <summary>A loop statement of the source.</summary>
/// <param name="Document">Its file, as an index into <see cref="AssemblyMap.Documents"/>.</param>
/// <param name="Span">The whole statement, body included.</param>
/// <param name="Text">Its heading on one line, such as <c>foreach (var line in lines)</c>.</param>
internal sealed record SourceLoop(int Document, SourceSpan Span, string Text)
{
    /// <summary>The most times that its body starts, if a comment says so.</summary>
    public long? StatedBound { get; init; }
}

/// <summary>What a decision tests, and where its outcomes lead.</summary>
/// <param name="Text">The condition on one line, such as <c>votes &gt; voters</c>.</param>
/// <param name="Arms">
/// Spans of source, each reached by one outcome. A statement belongs to the innermost that holds it.
/// </param>
internal sealed record Condition(string Text, ImmutableArray<Arm> Arms)
{
    /// <summary>The label of an outcome that leads to none of the arms.</summary>
    public string? Otherwise { get; init; }
}

/// <summary>One test within an expression, such as the <c>a</c> of <c>a &amp;&amp; b</c>.</summary>
/// <param name="Text">What is tested, on one line.</param>
/// <param name="JumpsIfTrue">Whether the branch is taken if that holds. If not taken, the next segment runs.</param>
internal sealed record BranchTest(string Text, bool JumpsIfTrue);

/// <summary>The conditional branch that ends a segment.</summary>
internal enum BranchKind
{
    /// <summary>There is none, or the map does not say.</summary>
    None,

    /// <summary>It jumps if a value is null or false.</summary>
    IfZero,

    /// <summary>It jumps unless a value is null or false.</summary>
    IfNotZero,

    /// <summary>It compares two values, or is a jump table.</summary>
    Other,

    /// <summary>It belongs to no statement. A Debug build ends the heading of an <c>if</c> with one.</summary>
    Hidden,

    /// <summary>The compiler added it to a statement, as to cache a lambda or to suspend at an <c>await</c>.</summary>
    Added,
}

/// <summary>An outcome such as <c>true</c> or <c>case 4</c>, and the source that it leads to.</summary>
internal sealed record Arm(string Label, SourceSpan Span);

/// <summary>
/// A limit that a source comment states for a segment, or on a method's first segment, for the method.
/// </summary>
internal sealed record Mark(MarkKind Kind, double Value = 0);

/// <summary>What a <see cref="Mark"/> states.</summary>
internal enum MarkKind
{
    /// <summary>The segment cannot run.</summary>
    Defensive,

    /// <summary>The segment, and what only it leads to, runs once in a process.</summary>
    Initialization,

    /// <summary>The most calls of the method per demand.</summary>
    Calls,

    /// <summary>The most calls on the stack at once, of the method and those that are recursive with it.</summary>
    Depth,
}
