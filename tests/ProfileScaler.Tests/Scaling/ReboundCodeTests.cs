using Microsoft.CodeAnalysis;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Scaling;
using ProfileScaler.Tests.Instrumentation;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Scaling;

[BuildsPrograms]
public sealed class ReboundCodeTests
{
    /// <summary>The file that stays the same. Each method of Rebound uses one thing from elsewhere.</summary>
    private const string Uses = """
        using static Values;
        foreach (var n in new[] { 0, 0, 0, 5 })
        {
            Rebound.Call(n); Rebound.Number(n); Rebound.Flag(); Rebound.Text(); Rebound.Generic(); Rebound.Lambda(n);
            Rebound.Cases((Mode)n); Rebound.Arms(n); Rebound.Overload(); await Rebound.Async(n);
            Rebound.Bit(n); Rebound.Letter("a"); Kept.Throws(n);
            Kept.Skewed(n); Kept.Conditions(n, n > 2 ? null : n); Kept.Words("one"); Kept.Forever(n);
        }
        static class Rebound
        {
            public static void Call(int n) { Rules.Apply(n); Old.Apply(0); New.Apply(0); }
            public static int Number(int n) { return n > 2 ? n * Limit : n; }
            public static void Flag() { Console.Write(IsOn); }
            public static void Text() { Console.Write(Unit); }
            public static void Generic() { GC.KeepAlive(new List<Rules>()); }
            public static int Lambda(int n) => new[] { n }.Sum(value => value + Limit);
            public static int Cases(Mode mode) { switch (mode) { case Mode.Stop: return 7;
                case Mode.Go: return 8; } return 9; }
            public static void Arms(int n) { Console.Write((n > 2 ? Mode.Stop : Mode.Go).ToString()); }
            public static void Overload() { Take(5); }
            public static async Task Async(int n) { await Task.Yield(); Console.Write(n + Limit); }
            public static void Bit(int n) { Console.Write(n > 2 ? One : Zero); }
            public static int Letter(string s) { switch (s) { case First: return 2; case "bb": return 3;
                case "cc": return 4; case "dd": return 5; case "ee": return 6; case "ff": return 7; case "gg": return 8;
                case "hh": return 9; } return 10; }
        }
        static class Kept
        {
            public static int Skewed(int n) { return n switch { 0 => 10, 20 => 11, 300 => 12,
                4000 or 50000 => 13, > 4 => 14, _ => 15 }; }
            public static int Conditions(int n, int? known)
            {
                System.Diagnostics.Debug.Assert(n < 99);
                var both = n >= 0 && n < 99;
                if (known is int value || n == 7) n += both ? 1 : 0;
                return n;
            }
            public static int Words(string word) => word switch { "one" or "three" or "five" or "seven" => 3,
                "two" or "four" or "six" or "eight" => 4, _ => 5 };
            public static void Forever(int n) { while (true) { if (n-- == 0) return; Console.Write(n); } }
            public static void Throws(int n) { try { while (true) { Check(n--); } } catch (IOException) { } }
            static void Check(int n) { if (n == 0) throw new IOException(); }
        }
        class Old { public static void Apply(int n) => Console.Write(n); }
        class New { public static void Apply(int n) => Console.Write(-n); }
        """;

    private const string Before = """
        global using Rules = Old;
        enum Mode { Stop, Go }
        static class Values { public const int Limit = 100; public const bool IsOn = false;
            public const int One = 1, Zero = 0; public const string First = "a";
            public const string Unit = "m"; public static void Take(long n) { } }
        """;

    private const string After = """
        global using Rules = New;
        enum Mode { Go, Stop }
        static class Values { public const int Limit = 250; public const bool IsOn = true;
            public const int One = 0, Zero = 1; public const string First = "A";
            public const string Unit = "ft"; public static void Take(int n) { } }
        """;

    private static readonly Lazy<Profile> Debug = new(() => Record(Before, OptimizationLevel.Debug));
    private static readonly Lazy<Profile> Release = new(() => Record(Before, OptimizationLevel.Release));
    private static readonly Lazy<Profile> Rebound = new(() => Record(After, OptimizationLevel.Release));

    public static TheoryData<string> Programs => [.. ProgramRun.Names];

    [Theory]
    [InlineData(OptimizationLevel.Debug)]
    [InlineData(OptimizationLevel.Release)]
    public void A_method_whose_text_now_means_other_code_has_no_evidence(OptimizationLevel test)
    {
        var tested = test == OptimizationLevel.Debug ? Debug.Value : Release.Value;

        var lost = MethodsWithoutEvidence(Rescaling.Compare(tested.Table(), Rebound.Value.Table()));

        Assert.Equal(
            [
                "Arms",
                "Async",
                "Bit",
                "Call",
                "Cases",
                "Flag",
                "Generic",
                "Lambda",
                "Letter",
                "Number",
                "Overload",
                "Text",
            ],
            lost
        );
    }

    [Fact]
    public void Unchanged_code_matches_and_a_hidden_condition_gets_no_more_than_it_ran()
    {
        var comparison = Rescaling.Compare(Debug.Value.Table(), Release.Value.Table());

        Assert.Equal(1, comparison.Matching.Matched);
        Assert.Empty(comparison.Warnings);
        AssertNoCountIsTooHigh(comparison);
        AssertNoCountIsTooHigh(Rescaling.Compare(Release.Value.Table(), Debug.Value.Table()));
    }

    [Theory]
    [MemberData(nameof(Programs))]
    public void Every_compiler_pattern_matches_from_Debug_to_Release_with_no_count_too_high(string name)
    {
        SegmentTable Run(OptimizationLevel build) => Recordings.Of(1, ProgramRun.Of(name, build).Assembly).Table();

        var comparison = Rescaling.Compare(Run(OptimizationLevel.Debug), Run(OptimizationLevel.Release));

        Assert.Equal(1, comparison.Matching.Matched);
        AssertNoCountIsTooHigh(comparison);
    }

    [Fact]
    public void An_older_map_still_matches_with_a_warning_and_still_shows_a_rebound_call()
    {
        var build = Debug.Value.Assemblies.Single();
        var methods = build.Map.Methods.Select(method => method with { Operands = [] });
        var map = new PackedMap(build.Map with { Optimized = null, Methods = [.. methods] });
        var older = (Debug.Value with { Assemblies = [build with { Packed = map }] }).Table();

        var unchanged = Rescaling.Compare(older, Release.Value.Table());

        Assert.Equal(1, unchanged.Matching.Matched);
        Assert.Contains("earlier release", Assert.Single(unchanged.Warnings));
        var lost = MethodsWithoutEvidence(Rescaling.Compare(older, Rebound.Value.Table()));
        Assert.Subset(lost.ToHashSet(), new HashSet<string> { "Call", "Lambda", "Overload", "Text" });
    }

    [Fact]
    public void Builds_that_share_only_their_source_can_be_merged()
    {
        using var scratch = new ScratchFolder();
        string OnlyNumber(string name, Profile profile)
        {
            var map = profile.Assemblies.Single().Map;
            var method = map.Methods.Single(each => each.Name == "Rebound.Number");
            var packed = new PackedMap(map with { Methods = [method] });
            return scratch.Save(
                name,
                Recordings.Of(4, new AssemblyCounts(packed, new long[method.Segments.Length], 0))
            );
        }

        Assert.Equal(8, ProfileMerge.Merge([OnlyNumber("d", Debug.Value), OnlyNumber("r", Release.Value)]).Demands);
    }

    // Both builds ran the same inputs, so the field's rate is the true one.
    private static void AssertNoCountIsTooHigh(Comparison comparison) =>
        Assert.DoesNotContain(comparison.Segments, row => row.Segment.Length > 0 && row.TestRate > row.FieldRate);

    private static List<string> MethodsWithoutEvidence(Comparison comparison)
    {
        const string Prefix = "Rebound.";
        var methods = comparison.Segments.Where(row => row.NeverTested).Select(row => row.Segment.Method!);
        var rebound = methods.Where(method => method.StartsWith(Prefix, StringComparison.Ordinal));
        return [.. rebound.Select(method => method[Prefix.Length..]).Distinct().Order()];
    }

    private static Profile Record(string declarations, OptimizationLevel build)
    {
        using var scratch = new ScratchFolder();
        var program = new TestProgram("App", scratch.Write("Uses.cs", Uses), scratch.Write("Values.cs", declarations))
        {
            Build = build,
        };
        return TestProgram.Record(program.InstrumentIn(scratch.Root)).Profile;
    }
}
