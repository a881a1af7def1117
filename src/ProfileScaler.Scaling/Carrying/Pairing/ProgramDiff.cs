using ProfileScaler.Flow.Calls;
using ProfileScaler.Scaling.Carrying.Steps;

namespace ProfileScaler.Scaling.Carrying.Pairing;

/// <summary>Where the code of a later build was in an earlier one, method by method and step by step.</summary>
internal sealed class ProgramDiff
{
    /// <summary>
    /// A new method was made of an old one's code if it has this many of its lost statements, or more.
    /// </summary>
    private const int FewestMovedSteps = 2;

    private readonly Dictionary<Routine, List<Counterpart>> counterparts = [];
    private readonly Dictionary<Routine, StepGraph> graphs = [];

    /// <summary>
    /// A predicate is a method of one statement that returns a <c>bool</c>, and so is a condition with a name. To edit
    /// it is to edit every decision that calls it.
    /// </summary>
    private readonly HashSet<string> editedPredicates = [];

    public ProgramDiff(List<Routine> earlier, List<Routine> later)
    {
        var pairs = MethodPairs.Of(earlier, later);
        Renames = new Renames(pairs, earlier, later);
        var toCompare = later;
        while (toCompare.Count > 0)
        {
            foreach (var routine in toCompare)
            {
                counterparts[routine] = [.. pairs[routine].Select(old => Compare(old, routine))];
            }

            // The callers of an edited predicate are compared again, and may be predicates themselves.
            var found = toCompare
                .Where(IsEditedPredicate)
                .SelectMany(Renames.NamesOf)
                .Except(editedPredicates)
                .ToHashSet();
            editedPredicates.UnionWith(found);
            toCompare = later.FindAll(routine => Likeness.CallsAny(routine, found));
        }

        var diffs = counterparts.Values.SelectMany(found => found).Select(each => each.Diff).OfType<MethodDiff>();
        var withLostSteps = diffs.Where(HasLostSteps).ToList();
        foreach (var routine in later.Where(routine => !pairs.Contains(routine)))
        {
            AddIfExtracted(routine, withLostSteps);
        }
    }

    public Renames Renames { get; }

    /// <summary>A later method's counterpart in each earlier build that has one. A new method has none.</summary>
    public List<Counterpart> CounterpartsOf(Routine later) => counterparts[later];

    /// <summary>The steps of a method of either build.</summary>
    public StepGraph GraphOf(Routine routine)
    {
        if (!graphs.TryGetValue(routine, out var graph))
        {
            graph = new StepGraph(routine);
            graphs[routine] = graph;
        }

        return graph;
    }

    private static bool HasLostSteps(MethodDiff diff) =>
        !diff.Likeness.IsSameSource && diff.Earlier.InSourceOrder.Count - diff.KeptSteps.Count() >= FewestMovedSteps;

    private bool IsEditedPredicate(Routine routine)
    {
        var returnsBool = routine.Map.Signature.EndsWith(":System.Boolean", StringComparison.Ordinal);
        var diffs = counterparts[routine].Where(each => !each.IsUnchanged).Select(each => each.Diff!);
        return returnsBool && diffs.Any(IsEditOfOneStatement);
    }

    private static bool IsEditOfOneStatement(MethodDiff diff)
    {
        var (before, after) = (diff.Earlier.InSourceOrder, diff.Later.InSourceOrder);
        return after is [var only] ? !diff.IsSame(only) : before.Count == 1 && after.Exists(step => step.Decides);
    }

    private Counterpart Compare(Routine earlier, Routine later)
    {
        if (earlier.Map.Key == later.Map.Key && !Likeness.CallsAny(later, editedPredicates))
        {
            return new Counterpart(earlier, Diff: null);
        }

        var likeness = new Likeness(earlier, later, Renames, editedPredicates);
        return new Counterpart(earlier, new MethodDiff(GraphOf(earlier), GraphOf(later), likeness));
    }

    /// <summary>
    /// Pairs a new method with the changed one that has lost most of its statements to it, if any has.
    /// </summary>
    private void AddIfExtracted(Routine added, List<MethodDiff> withLostSteps)
    {
        var graph = GraphOf(added);
        var fewestMoved = Math.Max(FewestMovedSteps, graph.InSourceOrder.Count / 2);
        HashSet<Fingerprint> marks = [.. Fingerprint.AllOf(added)];

        (MethodDiff Donor, MethodDiff Moved)? best = null;
        foreach (var donor in withLostSteps.Where(diff => Fingerprint.AllOf(diff.Earlier.Routine).Any(marks.Contains)))
        {
            var moved = donor.WithLostSteps(
                graph,
                new Likeness(donor.Earlier.Routine, added, Renames, editedPredicates)
            );
            var toBeat = best?.Moved.KeptSteps.Count() ?? fewestMoved - 1;
            if (moved.KeptSteps.Count() > toBeat)
            {
                best = (donor, moved);
            }
        }

        if (best is var (from, part))
        {
            from.GivenAway.UnionWith(part.KeptSteps);
            counterparts[added].Add(new Counterpart(from.Earlier.Routine, part));
        }
    }
}

/// <summary>An earlier method that a later one comes from.</summary>
/// <param name="Earlier">The earlier method.</param>
/// <param name="Diff">How their steps correspond, or null if they have the same IL.</param>
internal sealed record Counterpart(Routine Earlier, MethodDiff? Diff)
{
    /// <summary>Whether the two have the same IL, or else the same source and meaning.</summary>
    public bool IsUnchanged => Diff is null || Diff.Likeness.IsSameSource;

    /// <summary>False if the later method was made of a part of the earlier one.</summary>
    public bool IsWhole => Diff is null || Diff.IsWhole;
}
