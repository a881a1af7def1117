using ProfileScaler.Instrumentation;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Instrumentation;

/// <summary>The questions that tests ask of maps and counts.</summary>
internal static class MapQueries
{
    /// <summary>The map of a program, which is not run.</summary>
    public static AssemblyMap Map(this TestProgram program)
    {
        using var scratch = new ScratchFolder();
        return Instrument(new InstrumentationOptions(program.CompileTo(scratch["plain"]), scratch["counted"]));
    }

    public static AssemblyMap MapOf(
        string library,
        Microsoft.CodeAnalysis.OptimizationLevel build = Microsoft.CodeAnalysis.OptimizationLevel.Release
    )
    {
        using var scratch = new ScratchFolder();
        return (TestProgram.FromText(scratch, library) with { IsLibrary = true, Build = build }).Map();
    }

    public static AssemblyMap Instrument(InstrumentationOptions options)
    {
        Instrumenter.Instrument(options, TestContext.Current.CancellationToken);
        return MapIn(options.Output);
    }

    /// <summary>The map of the one assembly that is instrumented in an output folder.</summary>
    public static AssemblyMap MapIn(string output)
    {
        var module = CounterFile
            .Read(File.ReadAllBytes(Path.Combine(output, Recording.ScopeFileName)))
            .Modules.Single();
        return new PackedMap(module.MapId, module.Map).Map;
    }

    public static MethodMap Method(this AssemblyMap map, string partOfSignature) =>
        Assert.Single(map.Methods, method => method.Signature.Contains(partOfSignature, StringComparison.Ordinal));

    public static double Length(this MethodMap method) => method.Segments.Sum(segment => segment.Length);

    public static double Length(this AssemblyMap map) => map.Methods.Sum(Length);

    public static IEnumerable<(MethodMap Method, Segment Segment, long Count)> Segments(this AssemblyCounts assembly) =>
        assembly
            .Methods()
            .SelectMany(entry =>
                entry.Method.Segments.Zip(entry.Counts, (segment, count) => (entry.Method, segment, count))
            );

    /// <summary>The count of each statement that starts on a line, from left to right.</summary>
    public static long[] CountsOn(this AssemblyCounts assembly, int line) =>
        [
            .. from entry in assembly.Segments()
            from statement in entry.Segment.Statements
            where statement.Role == StatementRole.Start && statement.Span.Line == line
            group entry.Count by statement.Span into copies
            orderby copies.Key.Column
            select copies.Sum(),
        ];

    public static long Calls(this Profile profile, string partOfSignature) =>
        Assert
            .Single(profile.Assemblies.SelectMany(assembly => assembly.Methods()), entry =>
                entry.Method.Signature.Contains(partOfSignature, StringComparison.Ordinal)
            )
            .Counts[0];

    /// <summary>The segments that one or more steps lead to, along the edges that the source has.</summary>
    public static HashSet<int> After(this MethodMap method, int segment)
    {
        var found = new HashSet<int>();
        for (var pending = new Stack<int>([segment]); pending.TryPop(out var next); )
        {
            foreach (
                var edge in method
                    .Segments[next]
                    .Edges.Where(edge =>
                        edge.Kind is EdgeKind.Normal or EdgeKind.Exception or EdgeKind.Resume && found.Add(edge.Target)
                    )
            )
            {
                pending.Push(edge.Target);
            }
        }

        return found;
    }
}
