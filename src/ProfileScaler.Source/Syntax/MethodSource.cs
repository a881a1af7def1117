using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source.Loops;

namespace ProfileScaler.Source.Syntax;

/// <summary>Where a statement or brace starts: in which segment, and at which token.</summary>
internal sealed record Site(int Segment, Statement Statement, TextSpan Span, SyntaxToken Token)
{
    public SyntaxNode Node => Token.Parent!;

    public bool IsBrace => Statement.Role == StatementRole.Brace;

    public bool IsIn(SyntaxNode node) => node.SyntaxTree == Token.SyntaxTree && node.Span.Contains(Span);
}

/// <summary>A compiled method beside its syntax, while facts are added to it.</summary>
internal sealed class MethodSource(MethodMap map, IReadOnlyList<SyntaxTree?> trees)
{
    public MethodMap Map => map;

    public Segment[] Segments { get; } = [.. map.Segments];

    public OrderedDictionary<SyntaxNode, SourceLoop> Loops { get; } = [];

    /// <summary>In the order of the IL.</summary>
    public List<Site> Sites { get; } =
    [
        .. from entry in map.Segments.Index()
        from statement in entry.Item.Statements
        where statement.Role is StatementRole.Start or StatementRole.Brace
        let tree = trees[statement.Document]
        let span = tree?.Find(statement.Span)
        where span is not null
        select new Site(entry.Index, statement, span.Value, tree.GetRoot().FindToken(span.Value.Start)),
    ];

    public SegmentGraph Graph => field ??= new SegmentGraph(map.Segments);

    public MethodMap ToMap() => map with { Segments = [.. Segments], Loops = [.. Loops.Values] };
}
