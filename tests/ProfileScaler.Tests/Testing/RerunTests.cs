using ProfileScaler.Testing.Running;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Testing;

public sealed class RerunTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>Each rerun gives verdicts on the cases of one name. The runs are plain, counted, counted and plain.</summary>
    [Theory]
    [InlineData("F", "P F F P", true)]
    [InlineData("FP", "PP FP PF PP", true)]
    [InlineData("F", "F", false)]
    [InlineData("F", "S", false)]
    [InlineData("F", "", false)]
    [InlineData("F", "P P", false)]
    [InlineData("F", "P F P", false)]
    [InlineData("F", "P F F F", false)]
    [InlineData("FF", "PF", false)]
    [InlineData("FF", "P", false)]
    [InlineData("FF", "PP FP", false)]
    public void A_failure_is_excused_only_if_every_rerun_points_at_the_counters(
        string first,
        string reruns,
        bool isExcused
    )
    {
        static RunnerReport Report(string verdicts) =>
            Runs.Report([.. verdicts.Select(letter => $"{letter} C.M")]).FromVSTest();
        var answers = reruns.Split(' ');
        var asked = new List<bool>();

        var excused = CounterFailures.Find(Runs.In(scratch, Report(first)), null, (withCounters, _) =>
        {
            asked.Add(withCounters);
            return Report(answers[asked.Count - 1]);
        });

        bool[] turns = [false, true, true, false];
        Assert.Equal(isExcused, excused.Contains("C.M"));
        Assert.Equal(turns[..answers.Length], asked);
    }

    [Theory]
    [InlineData("A B", false, 0, 0)]
    [InlineData("A", false, 1, 1)]
    [InlineData("A B", true, 0, 1)]
    public void A_run_succeeds_once_all_that_went_wrong_is_excused(
        string names,
        bool hasOtherErrors,
        int failed,
        int exitCode
    )
    {
        var run = Runs.In(scratch, Runs.Report("F A", "P A", "F B") with { HasOtherErrors = hasOtherErrors });

        var excused = run.Excusing(names.Split(' ').ToHashSet());

        Assert.Equal((1, failed, exitCode), (excused.Report.Passed, excused.Report.Failed, excused.ExitCode));
    }

    [Theory]
    [InlineData("", "N.C.M", null, "FullyQualifiedName=N.C.M")]
    [InlineData("", "N.C.a = b", "Kind=1|Kind=2", @"(Kind=1|Kind=2)&(FullyQualifiedName=N.C.a \= b)")]
    [InlineData("NUnit3.TestAdapter.dll", "N.C.M(1, \"a|b\")", null, "FullyQualifiedName~N.C.M")]
    [InlineData("NUnit3.TestAdapter.dll", "N.C.Adds two", null, "FullyQualifiedName~N.C.Adds")]
    [InlineData("NUnit3.TestAdapter.dll", "N.C(\"a\").M", null, "(FullyQualifiedName~N.C&FullyQualifiedName~M)")]
    public void Under_VSTest_a_test_is_selected_by_its_reported_name(
        string file,
        string name,
        string? userFilter,
        string expected
    )
    {
        scratch.Write(file.Length > 0 ? file : "other.dll", "");
        var run = Runs.In(scratch, Runs.Report($"F {name}").FromVSTest());

        Assert.Equal(["--filter", expected], Assert.Single(RerunFilters.For(run, run.Report.Outcomes, userFilter)));
    }

    [Theory]
    [InlineData("MSTest.TestAdapter.dll", null, "--filter FullyQualifiedName=N.A+B.M")]
    [InlineData("xunit.v3.core.dll", null, "--filter-method N.A+B.M")]
    [InlineData("xunit.v3.core.dll", "Kind=1", "--filter (Kind=1)&(FullyQualifiedName=N.A+B.M)")]
    [InlineData("TUnit.Engine.dll", null, "--treenode-filter /*/*/(*B)/(M)")]
    public void Under_the_platform_the_journal_tells_a_failed_test_from_its_namesake(
        string file,
        string? userFilter,
        string expected
    )
    {
        scratch.Write(file, "");
        new Journal().Call("M", name: "N.Other.M").Call("M", threw: true, name: "N.A+B.M(\"x.M(\")").SaveIn(scratch);

        foreach (var shownName in new[] { "M(\"x\")", "A name for people" })
        {
            var run = Runs.In(scratch, Runs.Report($"F {shownName}"));
            var arguments = Assert.Single(RerunFilters.For(run, run.Report.Outcomes, userFilter));
            Assert.Equal(expected, string.Join(' ', arguments));
        }
    }

    [Fact]
    public void Many_failures_are_spread_over_command_lines_that_Windows_takes()
    {
        var names = Enumerable.Range(0, 500).Select(number => $"{new string('N', 200)}.C.M{number}").ToList();
        var run = Runs.In(scratch, Runs.Report([.. names.Select(name => $"F {name}")]).FromVSTest());

        var filters = RerunFilters.For(run, run.Report.Outcomes, null).ConvertAll(arguments => arguments[1]);

        Assert.All(filters, filter => Assert.InRange(filter.Length, 1, 30_000));
        Assert.Equal(
            names,
            filters.SelectMany(filter => filter.Split('|')).Select(condition => condition.Split('=')[1])
        );
    }
}
