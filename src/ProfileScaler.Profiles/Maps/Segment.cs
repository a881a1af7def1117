using System.Text.Json.Serialization;

namespace ProfileScaler.Profiles.Maps;

/// <summary>
/// The unit of code that has a counter: a basic block, which is also cut at the first statement after a call, since a
/// call may throw.
/// </summary>
internal sealed record Segment
{
    /// <summary>What must hold for a <c>catch</c> to run.</summary>
    public const string GuardOfHandler = "an exception is thrown";

    /// <summary>Where it starts in the original IL.</summary>
    public int Offset { get; init; }

    /// <summary>L(j), in executable source lines.</summary>
    public double Length { get; init; }

    public ImmutableArray<Statement> Statements
    {
        get => field.OrEmpty();
        init;
    }

    /// <summary>The ways out of it, to other segments of its method.</summary>
    public ImmutableArray<Edge> Edges
    {
        get => field.OrEmpty();
        init;
    }

    public ImmutableArray<Call> Calls
    {
        get => field.OrEmpty();
        init;
    }

    /// <summary>
    /// The most times that a loop's body starts each time the loop is entered. It is set on the segment through which
    /// the loop is entered and which starts each iteration, and only where the bound is proved.
    /// </summary>
    public long? LoopBound { get; init; }

    /// <summary>Whether it ends in a <c>throw</c>.</summary>
    public bool Throws { get; init; }

    /// <summary>What a decision tests. It is set on the segment where the decision's statement starts.</summary>
    public Condition? Condition { get; init; }

    /// <summary>How it ends, if that is in a conditional branch. An older map does not say.</summary>
    public BranchKind Branch { get; init; }

    /// <summary>What that branch tests, if it is a part of an expression and the source shows which.</summary>
    public BranchTest? Test { get; init; }

    /// <summary>
    /// What must hold for it to run, where it starts an arm of a switch expression or a <c>catch</c> that awaits.
    /// </summary>
    public string? Guard { get; init; }

    /// <summary>The limits that comments in the source state for it.</summary>
    public ImmutableArray<Mark> Marks
    {
        get => field.OrEmpty();
        init;
    }

    /// <summary>
    /// The statement at which reports show it: the first that is the user's code, or else the first of any role.
    /// </summary>
    [JsonIgnore]
    public Statement? Position =>
        Statements.FirstOrDefault(statement => statement.IsCode) ?? Statements.FirstOrDefault();
}
