using Microsoft.CodeAnalysis;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source.Loops;

namespace ProfileScaler.Source.Syntax;

/// <summary>
/// A compiled method beside its syntax. The analyses of the source add their findings to <see cref="Segments"/> and
/// <see cref="Loops"/>, and <see cref="ToMap"/> then gives the result.
/// </summary>
/// <param name="map">The method before those findings.</param>
/// <param name="trees">The syntax of each document by its index, or null where there is none to use.</param>
internal sealed class MethodSource(MethodMap map, IReadOnlyList<SyntaxTree?> trees)
{
    /// <summary>The method as it was given, without the findings.</summary>
    public MethodMap Map => map;

    /// <summary>A working copy of the method's segments.</summary>
    public Segment[] Segments { get; } = [.. map.Segments];

    /// <summary>The loop statements found so far, by their syntax.</summary>
    public OrderedDictionary<SyntaxNode, SourceLoop> Loops { get; } = [];

    /// <summary>Where the method's statements and braces start, in the order of the IL.</summary>
    public List<Site> Sites { get; } = FindSites(map, trees);

    /// <summary>The method's flow graph, which is built when it is first needed.</summary>
    public SegmentGraph Graph
    {
        get
        {
            field ??= new SegmentGraph(map.Segments);
            return field;
        }
    }

    public MethodMap ToMap() => map with { Segments = [.. Segments], Loops = [.. Loops.Values] };

    private static List<Site> FindSites(MethodMap map, IReadOnlyList<SyntaxTree?> trees)
    {
        var sites = new List<Site>();
        for (var index = 0; index < map.Segments.Length; index++)
        {
            foreach (var statement in map.Segments[index].Statements)
            {
                if (statement.Role is not (StatementRole.Start or StatementRole.Brace))
                {
                    continue;
                }

                var tree = trees[statement.Document];
                var span = tree?.ToTextSpan(statement.Span);
                if (tree is null || span is null)
                {
                    continue;
                }

                var firstToken = tree.GetRoot().FindToken(span.Value.Start);
                sites.Add(new Site(index, statement, span.Value, firstToken));
            }
        }

        return sites;
    }
}
