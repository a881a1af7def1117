using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Scaling.Carrying.Steps;

/// <summary>A node of a <see cref="StepGraph"/>: mostly a statement, with all its parts.</summary>
/// <param name="node">Its number in the graph.</param>
/// <param name="kind">What it stands for.</param>
/// <param name="segment">The segment whose count is its own.</param>
internal sealed class Step(int node, StepKind kind, int segment)
{
    public int Node => node;

    public StepKind Kind => kind;

    public int Segment => segment;

    /// <summary>
    /// A statement's parts in the order of the IL, from the one that starts it. Other kinds have none.
    /// </summary>
    public List<StepPart> Parts { get; } = [];

    /// <summary>The part that starts a statement.</summary>
    public Statement? Start => Parts.Count > 0 ? Parts[0].Statement : null;

    /// <summary>Where it is in the source. The entry and the exit are nowhere.</summary>
    public SourceSpan Span { get; init; }

    /// <summary>What it tests, if the source was at hand.</summary>
    public Condition? Condition { get; set; }

    /// <summary>Whether the user's code chooses between several next steps here.</summary>
    public bool Decides { get; set; }

    /// <summary>The hashes of the members, types and constants that it refers to.</summary>
    public ImmutableArray<uint> Operands { get; init; } = [];

    /// <summary>The signatures of the methods that it calls by name.</summary>
    public List<string> Callees { get; } = [];

    /// <summary>The signatures of the methods and lambdas that it makes delegates of.</summary>
    public List<string> Delegates { get; } = [];

    public IEnumerable<uint> Shapes => Parts.Select(part => part.Statement.Shape);

    /// <summary>The label of the innermost of its arms that holds another step, or null if none does.</summary>
    public string? ArmHolding(Step other)
    {
        var arms = Condition?.Arms.Where(arm => arm.Span.Contains(other.Span)).ToList() ?? [];
        return arms.Find(arm => arms.TrueForAll(around => around.Span.Contains(arm.Span)))?.Label;
    }
}

/// <summary>The part of a statement that lies in one segment.</summary>
internal sealed record StepPart(int Segment, Statement Statement);

/// <summary>What a <see cref="Step"/> stands for.</summary>
internal enum StepKind
{
    Entry,
    Statement,

    /// <summary>The choice of a section in a <c>switch</c>, which an optimised build gives no statement.</summary>
    Switch,

    /// <summary>Every way out of the method.</summary>
    Exit,

    /// <summary>The header that is added to a loop with several ways in.</summary>
    AddedHeader,
}
