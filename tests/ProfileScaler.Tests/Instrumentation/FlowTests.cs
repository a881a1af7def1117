using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Tests.Support;
using MethodKind = ProfileScaler.Profiles.Maps.MethodKind;

namespace ProfileScaler.Tests.Instrumentation;

/// <summary>Checks the edges of every test program against its source and its counts.</summary>
[BuildsPrograms]
public sealed class FlowTests
{
    [Theory]
    [MemberData(nameof(ProgramRun.All), MemberType = typeof(ProgramRun))]
    public void All_user_code_is_reached_without_suspending_or_dispatching(string program, OptimizationLevel build) =>
        AssertNone(ProgramRun.Of(program, build), (method, index, _) =>
            method.Segments[index].Length > 0 && index > 0 && !method.After(0).Contains(index)
        );

    [Theory]
    [MemberData(nameof(ProgramRun.All), MemberType = typeof(ProgramRun))]
    public void Only_the_loops_of_the_source_form_cycles(string program, OptimizationLevel build)
    {
        var run = ProgramRun.Of(program, build);
        var loops = CSharpSyntaxTree
            .ParseText(string.Join('\n', run.Lines), cancellationToken: TestContext.Current.CancellationToken)
            .GetRoot(TestContext.Current.CancellationToken)
            .DescendantNodes()
            .Select(LoopAt)
            .OfType<SyntaxNode>()
            .Select(loop => loop.GetLocation().GetLineSpan())
            .ToList();

        bool IsInLoop(Statement statement) =>
            loops.Exists(loop =>
                statement.Span.Line > loop.StartLinePosition.Line
                && statement.Span.Line <= loop.EndLinePosition.Line + 1
            );

        AssertNone(run, (method, index, _) =>
            method.After(index).Contains(index)
            && (
                method.Segments[index].Length > 0
                    ? !IsInLoop(method.Segments[index].Position!)
                    : method.Kind == MethodKind.StateMachine && !CycleHasCode(method, index)
            )
        );
    }

    [Theory]
    [MemberData(nameof(ProgramRun.All), MemberType = typeof(ProgramRun))]
    public void Code_outside_every_cycle_runs_at_most_once_for_each_call(string program, OptimizationLevel build) =>
        AssertNone(ProgramRun.Of(program, build), (method, index, counts) =>
            method.Segments[index].Length > 0
            && !method.After(index).Contains(index)
            && counts[index] > Starts(method, counts)
        );

    [Theory]
    [MemberData(nameof(ProgramRun.All), MemberType = typeof(ProgramRun))]
    public void No_segment_runs_more_often_than_its_edges_allow(string program, OptimizationLevel build) =>
        AssertNone(ProgramRun.Of(program, build), (method, index, counts) =>
            index > 0
            && counts[index]
                > method
                    .Segments.Zip(counts)
                    .Where(from => from.First.Edges.Any(edge => edge.Target == index && edge.Kind != EdgeKind.Resume))
                    .Sum(from => from.Second)
        );

    [Theory]
    [MemberData(nameof(ProgramRun.All), MemberType = typeof(ProgramRun))]
    public void Every_state_machine_is_understood(string program, OptimizationLevel build) =>
        Assert.All(ProgramRun.Of(program, build).Assembly.Map.Methods, method =>
            Assert.Equal(
                method.Signature.Contains(">d", StringComparison.Ordinal)
                    && method.Signature.Contains("::MoveNext(", StringComparison.Ordinal),
                method.Kind == MethodKind.StateMachine
            )
        );

    private static void AssertNone(ProgramRun run, Func<MethodMap, int, ArraySegment<long>, bool> isWrong)
    {
        var wrong =
            from entry in run.Assembly.Methods()
            from segment in entry.Method.Segments.Index()
            where isWrong(entry.Method, segment.Index, entry.Counts)
            select $"{entry.Method.Signature} IL_{segment.Item.Offset:x4} line {segment.Item.Position?.Span.Line}";
        Assert.True(!wrong.Any(), string.Join('\n', wrong));
    }

    // A state machine is entered once more for each resumption.
    private static long Starts(MethodMap method, ArraySegment<long> counts) =>
        counts[0]
        - method
            .Segments.SelectMany(segment => segment.Edges)
            .Where(edge => edge.Kind == EdgeKind.Resume)
            .Sum(edge => counts[edge.Target]);

    private static bool CycleHasCode(MethodMap method, int index) =>
        method.After(index).Any(other => method.Segments[other].Length > 0 && method.After(other).Contains(index));

    private static SyntaxNode? LoopAt(SyntaxNode node) =>
        node switch
        {
            ForStatementSyntax
            or CommonForEachStatementSyntax
            or WhileStatementSyntax
            or DoStatementSyntax
            or SpreadElementSyntax => node,
            LabeledStatementSyntax => node.Parent,
            _ => null,
        };
}
