using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source.Syntax;

namespace ProfileScaler.Source.Decisions;

/// <summary>Puts each decision's condition on the segment where its statement starts.</summary>
internal static class Conditions
{
    public static void Assign(MethodSource method)
    {
        var sites = method.Sites.FindAll(site => !site.IsBrace);
        foreach (var starts in sites.GroupBy(site => site.Segment))
        {
            // Only the last statement of a segment can branch within an expression.
            var condition = Branches(method.Segments[starts.Key]) ? DecisionSyntax.Within(starts.Last(), sites) : null;
            condition = DecisionSyntax.StartedBy(starts.Last())
                ?? condition
                ?? starts.Select(DecisionSyntax.StartedBy).LastOrDefault(found => found is not null);
            method.Segments[starts.Key] = method.Segments[starts.Key] with { Condition = condition };
        }

        var switches = sites.SelectMany(
            site => site.Node.AncestorsAndSelf().TakeWhile(node => !node.IsFunction).OfType<SwitchStatementSyntax>(),
            (site, choice) => (site, choice)
        );
        foreach (
            var inside in switches
                .GroupBy(entry => entry.choice, entry => entry.site)
                .Where(inside => inside.All(site => site.Token != inside.Key.SwitchKeyword))
        )
        {
            if (Dispatcher(method, [.. inside.Select(site => site.Segment)]) is { } segment)
            {
                method.Segments[segment] = method.Segments[segment] with { Condition = DecisionSyntax.Of(inside.Key) };
            }
        }
    }

    private static bool Branches(Segment segment) => segment.Edges.Count(edge => edge.Kind == EdgeKind.Normal) > 1;

    // An optimised switch on a variable has no statement. It starts at the last branch that all its sections lie behind.
    private static int? Dispatcher(MethodSource method, List<int> sections)
    {
        for (var index = sections.Min() - 1; index >= 0; index--)
        {
            var segment = method.Segments[index];
            if (
                Branches(segment)
                && segment.Condition is null
                && !method.Graph.ReachedWithout(index).Overlaps(sections)
            )
            {
                return index;
            }

            if (segment.Statements.Any(statement => statement.Role == StatementRole.Start))
            {
                break;
            }
        }

        return null;
    }
}
