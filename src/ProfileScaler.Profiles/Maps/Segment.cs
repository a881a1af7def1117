using System.Text.Json.Serialization;

namespace ProfileScaler.Profiles.Maps;

/// <summary>A basic block, also cut at the first statement after a call.</summary>
internal sealed record Segment
{
    /// <summary>Where it starts in the original IL.</summary>
    public int Offset { get; init; }

    /// <summary>L(j), in executable source lines.</summary>
    public double Length { get; init; }

    public ImmutableArray<Statement> Statements
    {
        get => field.OrEmpty();
        init;
    }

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
    /// On the segment through which a loop is entered, and which starts each trip: the most times that the body starts
    /// for each entry. It is given only where it is proved.
    /// </summary>
    public long? LoopBound { get; init; }

    /// <summary>On the segment where a decision's statement starts.</summary>
    public Condition? Condition { get; init; }

    public ImmutableArray<Mark> Marks
    {
        get => field.OrEmpty();
        init;
    }

    /// <summary>The statement to show it at: its first of the user's own, or else its first.</summary>
    [JsonIgnore]
    public Statement? Position =>
        Statements.FirstOrDefault(statement => statement.IsCode) ?? Statements.FirstOrDefault();
}
