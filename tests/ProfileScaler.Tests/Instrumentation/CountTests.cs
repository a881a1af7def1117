using Microsoft.CodeAnalysis;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Support;
using MethodKind = ProfileScaler.Profiles.Maps.MethodKind;

namespace ProfileScaler.Tests.Instrumentation;

[BuildsPrograms]
public sealed class CountTests
{
    public static TheoryData<string> Names => [.. ProgramRun.Names];

    [Theory]
    [MemberData(nameof(ProgramRun.All), MemberType = typeof(ProgramRun))]
    public void Each_statement_is_counted_as_often_as_its_comment_says(string program, OptimizationLevel build)
    {
        var run = ProgramRun.Of(program, build);
        var annotated = Enumerable.Range(1, run.Lines.Length).Where(line => run.ExpectedOn(line).Length > 0).ToList();

        Assert.NotEmpty(annotated);
        Assert.All(annotated, line => Assert.Equal(run.ExpectedOn(line), run.Assembly.CountsOn(line)));
    }

    [Theory]
    [MemberData(nameof(ProgramRun.All), MemberType = typeof(ProgramRun))]
    public void The_program_behaves_as_it_did_without_counters(string program, OptimizationLevel build)
    {
        var run = ProgramRun.Of(program, build);

        Assert.NotEmpty(run.Plain.Output);
        Assert.Equal(run.Plain, run.Counted);
    }

    [Theory]
    [MemberData(nameof(ProgramRun.All), MemberType = typeof(ProgramRun))]
    public void Only_code_that_the_program_skips_has_a_length_and_no_count(string program, OptimizationLevel build)
    {
        var run = ProgramRun.Of(program, build);

        var phantoms = run
            .Assembly.Segments()
            .Where(entry =>
                entry is { Count: 0, Segment.Length: > 0 }
                && !(entry.Segment.Position is { } position && run.ExpectedOn(position.Span.Line).Contains(0))
            )
            .Select(entry =>
                $"{entry.Method.Signature} IL_{entry.Segment.Offset:x4} line {entry.Segment.Position?.Span.Line}"
            )
            .ToList();

        Assert.True(phantoms.Count == 0, string.Join('\n', phantoms));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void With_no_PDB_the_program_behaves_the_same_and_its_methods_have_the_same_counts(string program)
    {
        using var scratch = new ScratchFolder();
        var withPdb = ProgramRun.Of(program, OptimizationLevel.Release);

        var (outcome, profile) = TestProgram.Record(
            (TestProgram.Named(program) with { Symbols = null }).InstrumentIn(scratch.Root)
        );

        Assert.Equal(withPdb.Plain, outcome);
        Assert.True(profile.Assemblies.Single().Map.LengthsEstimated);
        Assert.Equal(Calls(withPdb.Assembly), Calls(profile.Assemblies.Single()));

        // How often a state machine is resumed depends on timing.
        static IEnumerable<(string, long)> Calls(AssemblyCounts assembly) =>
            assembly
                .Methods()
                .Where(entry => entry.Method.Kind == MethodKind.Ordinary)
                .Select(entry => (entry.Method.Signature, entry.Counts[0]));
    }
}
