using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Flow.Graphs;

/// <summary>
/// Puts a method's decisions into the words of its source, for people to read. The condition and labels that a
/// <see cref="Decision"/> has itself are parts of the keys in limits files, so to reword them would break those files.
/// </summary>
internal sealed class DecisionWords(MethodMap method, FlowGraph graph)
{
    private const string NullTest = " is null";

    private readonly OutcomeLabels labels = new(method, graph);
    private readonly bool hasSource = method.Segments.Any(segment => !segment.Statements.IsEmpty);

    /// <summary>What holds when a segment that ends in a known test leads to a target.</summary>
    public static string Phrase(BranchTest test, int segment, int target)
    {
        var holds = Holds(test, segment, target);
        if (test.Text.EndsWith(NullTest, StringComparison.Ordinal))
        {
            return holds ? test.Text : $"{test.Text[..^NullTest.Length]} is not null";
        }

        return ConditionClause.Of(test.Text, holds);
    }

    /// <summary>Whether the compiler added the decision, so that nothing in the source stands for it.</summary>
    public bool IsAdded(Decision decision)
    {
        var head = method.Segments[decision.Head];
        if (!hasSource || HasArms(head))
        {
            return false;
        }

        // An older map does not say how a segment ends. A head with none of the user's code is then taken as hidden.
        var isHiddenInOlderMap = head.Branch == BranchKind.None && !head.Statements.Any(statement => statement.IsCode);
        var isAdded = head.Branch is BranchKind.Added or BranchKind.Hidden || isHiddenInOlderMap;
        // A branch that leads to an arm of a switch expression stands for that switch, even if it is hidden.
        return isAdded && !decision.Outcomes.Any(outcome => IsArmOfSwitch(method.Segments[outcome.Target]));
    }

    /// <summary>What the decision tests, or null if that is not known.</summary>
    public string? ConditionOf(Decision decision) => TestOf(decision)?.Text ?? decision.Condition;

    /// <summary>A short name for an outcome, to stand beside its decision's condition.</summary>
    public string LabelOf(Decision decision, Outcome outcome)
    {
        var test = TestOf(decision);
        if (test is not null)
        {
            return TrueOrFalse(Holds(test, decision.Head, outcome.Target));
        }

        var label = ArmLabelOf(decision, outcome) ?? method.Segments[outcome.Target].Guard;
        return label ?? (hasSource ? Destination(decision, outcome) : outcome.Label);
    }

    /// <summary>What holds when an outcome is taken, as a clause.</summary>
    public string Phrase(Decision decision, Outcome outcome)
    {
        var test = TestOf(decision);
        if (test is not null)
        {
            return Phrase(test, decision.Head, outcome.Target);
        }

        if (!hasSource)
        {
            return $"the branch at IL offset {method.Segments[decision.Head].Offset} goes to {outcome.Label}";
        }

        var condition = decision.Condition;
        var label = ArmLabelOf(decision, outcome);
        // A foreach has the labels "next" and "done", and a condition such as "item in items".
        return label switch
        {
            null => method.Segments[outcome.Target].Guard ?? UnnamedOutcome(decision),
            "next" => $"there is a next {condition}",
            "done" => $"there is no next {condition}",
            "true" or "false" => ConditionClause.Of(condition ?? "", holds: label == "true"),
            "default" or "_" => $"{condition} matches no other case",
            _ => $"{condition} matches {label}",
        };
    }

    /// <summary>Whether the decision is a statement's or a switch expression's, whose arms name its outcomes.</summary>
    public bool HasArms(Decision decision) => HasArms(method.Segments[decision.Head]);

    private static bool HasArms(Segment head) => head.Condition is { Arms.IsEmpty: false };

    // A map gives a guard only to the start of an arm of a switch expression, or of a catch block that awaits.
    private static bool IsArmOfSwitch(Segment segment) =>
        segment.Guard is not null && !segment.Guard.StartsWith(Segment.GuardOfHandler, StringComparison.Ordinal);

    private static bool Holds(BranchTest test, int segment, int target)
    {
        // Segments are numbered in the order of the IL, so a branch that is not taken leads to the next number.
        var jumps = target != segment + 1;
        return jumps == test.JumpsIfTrue;
    }

    private static string TrueOrFalse(bool value) => value ? "true" : "false";

    /// <summary>
    /// The test within an expression, such as the <c>a</c> of <c>a &amp;&amp; b</c>, that ends the decision's head. It
    /// is null if none is known, or if the decision has arms, which name its outcomes instead.
    /// </summary>
    private BranchTest? TestOf(Decision decision) => HasArms(decision) ? null : method.Segments[decision.Head].Test;

    private string? ArmLabelOf(Decision decision, Outcome outcome)
    {
        if (!HasArms(decision))
        {
            return null;
        }

        int[] targets = [.. decision.Outcomes.Select(each => each.Target)];
        var all = labels.InSource(targets, method.Segments[decision.Head].Condition!);
        return all[Array.IndexOf(targets, outcome.Target)];
    }

    /// <summary>Says where the choice is made, when the source does not show which of its ways this is.</summary>
    private string UnnamedOutcome(Decision decision)
    {
        var line = method.Segments[decision.Head].Statements.LastOrDefault()?.Span.Line;
        var place = decision.Condition ?? (line is null ? "the switch" : $"line {line}");
        return $"a test in {place} leads here";
    }

    /// <summary>Names an outcome by the line that it leads to, unless that is unknown or another shares it.</summary>
    private string Destination(Decision decision, Outcome outcome)
    {
        int? LineOf(Outcome each) => labels.FirstStatementFrom(each.Target)?.Span.Line;

        var line = LineOf(outcome);
        if (line is not null && decision.Outcomes.Count(each => LineOf(each) == line) == 1)
        {
            return $"to line {line}";
        }

        return outcome == decision.Outcomes[0] ? "one way" : "another way";
    }
}
