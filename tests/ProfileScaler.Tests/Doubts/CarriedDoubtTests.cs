using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Windows;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Scaling;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Support;
using static ProfileScaler.Tests.Profiles.Recordings;

namespace ProfileScaler.Tests.Doubts;

public sealed class CarriedDoubtTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public static MatrixTheoryData<string, string> FormatsAndDoubts =>
        new(["csv", "parquet", "lcov", "cobertura"], DoubtedProfiles.Findings.Keys);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(FormatsAndDoubts))]
    public void An_export_keeps_the_doubt_and_T_also_through_a_merge(string format, string doubt)
    {
        scratch.Save("bad.psprof", DoubtedProfiles.With(doubt));
        scratch.Save("good.psprof", DoubtedProfiles.Sound(50));
        scratch.Run($"export @bad.psprof --format {format} --out @bad").Succeeded();
        scratch.Run($"export @good.psprof --format {format} --out @good").Succeeded();
        scratch.Run("merge @good @bad --out @sum.psprof").Succeeded();

        Assert.Empty(scratch.Run("show @good --json").Warnings());
        Assert.Contains(DoubtedProfiles.Findings[doubt], scratch.Run("show @bad --json").Warnings());
        Assert.Contains("has 100 demands of its own", scratch.Run("show @bad --demands 7 --json").Warnings());
        var sum = scratch.Run("show @sum.psprof --json");
        Assert.Contains(DoubtedProfiles.Findings[doubt], sum.Warnings());
        Assert.Equal((150, 1), (sum.Json.Number("demands"), sum.Json.Items("segments")[0].Number("rate")));
    }

    [Fact]
    public void A_coverage_report_that_gained_counts_loses_its_T_and_keeps_its_doubts()
    {
        scratch.Save("bad.psprof", DoubtedProfiles.With("failures"));
        scratch.Run("export @bad.psprof --format lcov --out @bad.info").Succeeded();
        File.AppendAllText(scratch["bad.info"], "TN:\nSF:Shop.cs\nDA:7,900\nend_of_record\n");

        var table = SegmentTable.Read(scratch["bad.info"]);

        Assert.Equal((null, 2), (table.Demands, table.Failures));
    }

    [Theory]
    [InlineData("compare --test @p.psprof --field @p.psprof --json --test-demands")]
    [InlineData("compare --test @p.psprof --field @p.psprof --json --field-demands")]
    [InlineData("merge @p.psprof --out @out.psprof --json --demands")]
    [InlineData("collect @counters --out @out.psprof --json --demands")]
    [InlineData("show @rates.csv --json --demands")]
    [InlineData("export @p.psprof --format parquet --out @out --demands")]
    [InlineData("export @p.psprof --format lcov --out @out --demands")]
    public void Another_T_than_the_profiles_own_is_warned_of_with_both_numbers(string line)
    {
        scratch.Save("p.psprof", DoubtedProfiles.Sound(100));
        scratch.SaveCounters("counters/a.pscount", "a", ProcessState.Exited, Build("Shop", ("Serve", 100)));
        scratch.Write("rates.csv", "segment,length,count,rate\na,1,50,0.5\n");

        Assert.Matches("warning: .*100 demands of its own.*7 demands", scratch.Run($"{line} 7").Succeeded().Error);
        Assert.DoesNotContain("warning", scratch.Run($"{line} 100").Succeeded().Error);
    }

    [Theory]
    [InlineData("--test @a.psprof --module @copy.psprof")]
    [InlineData("--test @b.psprof --module @a.psprof --module @copy.psprof")]
    [InlineData("--test @a.psprof --module @a.csv")]
    [InlineData("--test @a.psprof --module @a.parquet")]
    [InlineData("--test @sum.psprof --module @a.psprof")]
    public void The_same_evidence_is_refused_in_any_guise(string evidence)
    {
        File.Copy(scratch.Save("a.psprof", DoubtedProfiles.Sound(100)), scratch["copy.psprof"]);
        scratch.Save("b.psprof", DoubtedProfiles.Sound(50));
        scratch.Run("export @a.psprof --format csv --out @a.csv").Succeeded();
        scratch.Run("export @a.psprof --format parquet --out @a.parquet").Succeeded();
        scratch.Run("merge @a.psprof @b.psprof --out @sum.psprof").Succeeded();

        Assert.All(["compare --field @b.psprof", "worst-case", "recommend"], command =>
            scratch.Run($"{command} {evidence}").Refused("count its tests twice")
        );
    }

    [Fact]
    public void Two_runs_with_the_same_counts_are_separate_evidence()
    {
        static SegmentTable RunBy(string process) =>
            (DoubtedProfiles.Sound(100) with { Stretches = [new Stretch(process, 0, 100)] }).Table();

        Assert.Equal(0.5, Rescaling.Compare(RunBy("a"), RunBy("f"), new() { Modules = [RunBy("b")] }).ScaleFactor);
        Assert.Throws<BadInputException>(() => WorstCaseAnalysis.Analyze(RunBy("a"), [RunBy("a")]));
    }

    [Theory]
    [InlineData("@a.psprof @a.parquet")]
    [InlineData("@a.csv @copy.csv")]
    public void A_merge_of_the_same_counts_in_two_files_is_counted_twice(string files)
    {
        scratch.Save("a.psprof", DoubtedProfiles.Sound(100) with { Stretches = [new Stretch("a", 0, 100)] });
        scratch.Run("export @a.psprof --format parquet --out @a.parquet").Succeeded();
        scratch.Run("export @a.psprof --format csv --out @a.csv").Succeeded();
        File.Copy(scratch["a.csv"], scratch["copy.csv"]);

        Assert.Contains("executions twice", scratch.Run($"merge {files} --out @sum.psprof --json").Warnings());
    }

    [Fact]
    public void The_libraries_give_the_doubts_of_modules_and_candidates()
    {
        var sound = DoubtedProfiles.Sound(50).Table();
        var bad = DoubtedProfiles.With("incomplete").Table("bad");

        Assert.All(
            [
                Rescaling.Compare(sound, sound, new() { Modules = [bad] }).Warnings,
                WorstCaseAnalysis.Analyze(sound, [bad]).Warnings,
                Recommender.Recommend(new() { Test = sound, Modules = [bad] }).Warnings,
                Recommender.Recommend(new() { Test = sound, Candidates = [bad] }).Warnings,
            ],
            warnings => Assert.StartsWith("bad is incomplete", Assert.Single(warnings))
        );
    }

    [Fact]
    public void Two_versions_of_a_method_share_one_length_in_a_mix_as_in_a_comparison()
    {
        // Each version has 10 lines and a ratio of 1, and only 10 lines are deployed at a time, so S = 20/10.
        var both = Of(10, Build("Shop", ("Pay", 10))).Plus(Of(10, Build("Shop", ("Pay'", 10)))).Table();

        Assert.Equal(2, Rescaling.Compare(both, both).ScaleFactor, 1e-9);
        Assert.Equal(2, Recommender.Recommend(new() { Candidates = [both] }).WorstScale.Value!.Value, 1e-9);
    }

    [Fact]
    public void Two_versions_of_a_method_share_one_length_in_the_fair_certificate()
    {
        var first = DoubtedProfiles.Sound(10);
        var map = first.Assemblies[0].Map;
        var edited = new PackedMap(map with { Methods = [map.Methods[0] with { Key = "edited" }] });
        var both = first.Plus(Of(10, new AssemblyCounts(edited, [10], 0))).Table();

        // Each version gets half of the tests. Use of one alone then gives S = (10/10) · 1/0.5.
        Assert.Equal(2, FairAnalysis.Analyze(both).WorstScale.Value!.Value, 1e-6);
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 0)]
    public void A_test_with_no_indices_must_still_fit_its_map(bool hasMap, int counts)
    {
        var profile = DoubtedProfiles.Sound(1);
        var part = new SparseCounts(hasMap ? profile.Assemblies[0].Packed.Id : "other", [], new long[counts]);
        scratch.Save("p.psprof", profile with { Tests = [new TestPart("Test", 1, TimeSpan.Zero, [part])] });

        scratch.Run("show @p.psprof").Refused("do not fit");
    }
}
