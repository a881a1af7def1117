using Microsoft.CodeAnalysis.CSharp.Syntax;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Decisions;

/// <summary>
/// Puts each decision's condition on the segment where its statement starts, so that reports can name a branch in the
/// words of the source.
/// </summary>
internal static class Conditions
{
    public static void Assign(MethodSource method)
    {
        var statements = method.Sites.FindAll(site => !site.IsBrace);
        foreach (var inSegment in statements.GroupBy(site => site.Segment))
        {
            var index = inSegment.Key;
            var condition = ConditionOf(method.Segments[index], [.. inSegment], statements);
            SetCondition(method, index, condition);
        }

        AssignSwitchesWithoutSite(method, statements);
    }

    /// <summary>The last decision that starts in a segment, or null if none does.</summary>
    private static Condition? ConditionOf(Segment segment, List<Site> inSegment, List<Site> inMethod)
    {
        var last = inSegment[^1];
        var headedByLast = StatementDecisions.HeadedBy(last);
        if (headedByLast is not null)
        {
            return headedByLast;
        }

        // A branch ends its segment, so only the last statement can branch within an expression.
        var withinLast = Branches(segment) ? ExpressionDecisions.FirstIn(last, inMethod) : null;
        if (withinLast is not null)
        {
            return withinLast;
        }

        return inSegment.Select(StatementDecisions.HeadedBy).LastOrDefault(condition => condition is not null);
    }

    /// <summary>In an optimised build, the PDB has no statement for the heading of a switch on a variable.</summary>
    private static void AssignSwitchesWithoutSite(MethodSource method, List<Site> statements)
    {
        var pairs = statements.SelectMany(SwitchesAround, (site, choice) => (Switch: choice, Site: site));
        foreach (var sitesInSwitch in pairs.GroupBy(pair => pair.Switch, pair => pair.Site))
        {
            var choice = sitesInSwitch.Key;
            var headingHasSite = sitesInSwitch.Any(site => site.Token == choice.SwitchKeyword);
            if (headingHasSite)
            {
                continue;
            }

            var segmentsInSwitch = sitesInSwitch.Select(site => site.Segment).ToList();
            var start = StartOfSwitch(method, segmentsInSwitch);
            if (start is not null)
            {
                SetCondition(method, start.Value, StatementDecisions.OfSwitch(choice));
            }
        }
    }

    private static IEnumerable<SwitchStatementSyntax> SwitchesAround(Site site) =>
        site.Node.SelfAndAncestorsInFunction.OfType<SwitchStatementSyntax>();

    /// <summary>
    /// Searches backwards from a switch's sections for the nearest branch that has no condition yet, and that every
    /// path to them passes. Null if there is none.
    /// </summary>
    private static int? StartOfSwitch(MethodSource method, List<int> segmentsInSwitch)
    {
        for (var index = segmentsInSwitch.Min() - 1; index >= 0; index--)
        {
            var segment = method.Segments[index];
            var isUnnamedBranch = Branches(segment) && segment.Condition is null;
            if (isUnnamedBranch && !method.Graph.ReachedWithout(index).Overlaps(segmentsInSwitch))
            {
                return index;
            }

            // The statement before the switch starts here, so any earlier branch belongs to other code.
            if (segment.Statements.Any(statement => statement.Role == StatementRole.Start))
            {
                return null;
            }
        }

        return null;
    }

    private static bool Branches(Segment segment) => segment.Edges.Count(edge => edge.Kind == EdgeKind.Normal) > 1;

    private static void SetCondition(MethodSource method, int index, Condition? condition) =>
        method.Segments[index] = method.Segments[index] with { Condition = condition };
}
