using Microsoft.CodeAnalysis;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Scaling;
using ProfileScaler.Scaling.Picking;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Scaling;

/// <summary>One source in both configurations. The types named Differs… mean other code in each.</summary>
[BuildsPrograms]
public sealed class DebugAgainstReleaseTests
{
    private const string Source = """
        GC.KeepAlive(new object[] { new LastDropped(), new FieldDropped(), new Derived<int>(), new Primary(2),
            new AllDropped(), new OnlyFields(), new Written(), new DiffersInLast(), new DiffersInFirst() });
        foreach (var n in new[] { 3, 70 })
        {
            Same.Dead(n); await Same.DeadAsync(n); Same.Pattern(n > 5 ? "a" : null);
            DiffersInSize.Of(n); DiffersInStore.Of(n); await DiffersInHoisted.Of(n); Same.ReleaseOnly(n);
        }
        enum Mode { Plain, Strict }
        record LastDropped { public int Size { get; init; } = 5; public Mode Mode { get; init; } = Mode.Plain; }
        class FieldDropped { public bool On = false; public int Size = 5; public string Name = null; }
        class Base<T> { }
        class Derived<T> : Base<T> { public int Size { get; } = 5; public T Item { get; set; } = default!; }
        class Primary(int size) { public int Size { get; } = size; public bool On { get; set; } = false; }
        class AllDropped { public string Name { get; set; } = default!; }
        class OnlyFields { public int Count = 0; }
        class Written { public int Size = 5; public bool On = false; public Written() { Size++; } }
        static class Same
        {
            public static int Dead(int n) { var b = n >= 60 ? null : "b"; long c = n > 9 ? 7 : 8; return n + 2; }
            public static async Task DeadAsync(int n) { var b = n >= 60 ? "a" : "b"; await Task.Yield(); }
            public static int Pattern(string text) { if (text is not IComparable known) return 4;
                return known.CompareTo("b"); }
            public static void ReleaseOnly(int n) { if (n > 5) {
        #if !DEBUG
                Console.Write(n);
        #endif
            } Console.Write(2); }
        }
        class DiffersInLast { public int Size { get; } = 5; public int Extra { get; } = Limits.Extra; }
        class DiffersInFirst { public int Size { get; } = Limits.Size; public bool On { get; } = false; }
        static class DiffersInSize { public static int Of(int n) => n * Limits.Size; }
        static class DiffersInStore { public static int Of(int n) { var b = n > 9 ? Limits.Size + n : 2;
            var c = Limits.Size; Console.Write(c); return b + c; } }
        static class DiffersInHoisted { public static async Task Of(int n) { var b = Limits.Size; await Task.Yield();
            Console.Write(b); } }
        static class Limits
        {
        #if DEBUG
            public const int Size = 7, Extra = 3;
        #else
            public const int Size = 256, Extra = 0;
        #endif
        }
        """;

    private const string PoolSource = """
        [System.Diagnostics.CodeAnalysis.ExcludeFromCodeCoverage]
        static class Program
        {
            static void Main(string[] args) { for (var i = 0; i < int.Parse(args[0]); i++) Pool.Get(); }
        }
        static class Pool
        {
            static object shared;
            public static object Get()
            {
                if (shared == null)
                {
                    shared = new object();
                }
                return shared;
            }
        }
        """;

    private static readonly Lazy<SegmentTable> Debug = new(() => Record(OptimizationLevel.Debug));
    private static readonly Lazy<SegmentTable> Release = new(() => Record(OptimizationLevel.Release));

    [Fact]
    public void What_Release_leaves_out_is_no_change_and_another_constant_is()
    {
        var comparison = Rescaling.Compare(Debug.Value, Release.Value);

        Assert.Equal(
            [
                "DiffersInFirst..ctor",
                "DiffersInHoisted.Of",
                "DiffersInLast..ctor",
                "DiffersInSize.Of",
                "DiffersInStore.Of",
                "Same.ReleaseOnly",
            ],
            comparison.Segments.Where(IsUntestedCode).Select(row => row.Segment.Method).Distinct().Order()
        );
        Assert.DoesNotContain(comparison.Segments, row => row.Segment.Length > 0 && row.TestRate > row.FieldRate);
    }

    [Theory]
    [InlineData("Release")]
    [InlineData("Debug")]
    public void The_one_warning_blames_the_configuration_and_names_that_of_the_field(string inField)
    {
        var (test, field) = inField == "Release" ? (Debug.Value, Release.Value) : (Release.Value, Debug.Value);

        var comparison = Rescaling.Compare(test, field);

        var warning = Assert.Single(comparison.Warnings, each =>
            !each.StartsWith("Start-up", StringComparison.Ordinal)
        );
        Assert.Contains("same source text", warning);
        Assert.Contains("DiffersInSize.Of", warning);
        Assert.EndsWith($"'test --configuration {inField}'.", warning);
        Assert.DoesNotContain(comparison.Segments, row => row.Segment.Length > 0 && row.TestRate > row.FieldRate);
    }

    [Fact]
    public void A_pick_promises_what_the_tested_build_then_gives()
    {
        var picks = Picker.Pick(Rescaling.Compare(Debug.Value, Release.Value), count: 1);

        // The field's one demand is a run of the program, so as a test it is a second run of the Debug build.
        var twice = Debug.Value.Recording!.Plus(Debug.Value.Recording!).Table();
        var after = Rescaling.Compare(twice, Release.Value, new ComparisonOptions { Faults = 1 });
        var pick = picks.Items.Single();
        Assert.Equal(after.ReachRescaledBound.Value!.Value, pick.After, 12);
        Assert.Empty(pick.NewlyTested);
        Assert.Contains("no counterpart", Assert.Single(picks.Warnings));
    }

    [Fact]
    public void A_pick_is_not_credited_with_first_use_code_whose_IL_differs_between_the_builds()
    {
        var field = ProfileSum.Of(
            Enumerable.Range(0, 10).Select(_ => RecordPool(OptimizationLevel.Release, demands: 1))
        );
        Comparison WithTests(int count) =>
            Rescaling.Compare(
                RecordPool(OptimizationLevel.Debug, count).Table(),
                field.Table(),
                new ComparisonOptions { Faults = 1 }
            );

        var pick = Picker.Pick(WithTests(100), count: 1).Items.Single();

        // One more test in the same process finds the pool filled.
        Assert.Equal(WithTests(101).ReachRescaledBound.Value!.Value, pick.After, 12);
    }

    private static Profile RecordPool(OptimizationLevel build, int demands)
    {
        using var scratch = new ScratchFolder();
        var program = new TestProgram("App", scratch.Write("App.cs", PoolSource)) { Build = build };
        var instrumented = program.InstrumentIn(scratch.Root, "Pool.Get");
        return TestProgram.RecordWith(perDemand: "1", instrumented, $"{demands}").Profile;
    }

    private static bool IsUntestedCode(ComparedSegment row) => row.NeverTested && row.Segment.Length > 0;

    private static SegmentTable Record(OptimizationLevel build)
    {
        using var scratch = new ScratchFolder();
        var program = new TestProgram("App", scratch.Write("App.cs", Source)) { Build = build };
        return ImpliedReach
            .AsOneDemand(TestProgram.Record(program.InstrumentIn(scratch.Root)).Profile)
            .Table($"{build}");
    }
}
