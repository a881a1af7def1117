using CsCheck;
using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Support;
using static ProfileScaler.Tests.Profiles.Recordings;

namespace ProfileScaler.Tests.Profiles;

public sealed class MergeTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Any_order_and_grouping_give_the_same_file_with_the_sums_in_it()
    {
        var profile = Gen.Select(
            Gen.Long[1, 1000],
            Gen.Long[0, 1L << 40],
            Gen.Bool,
            Gen.Int[0, 2],
            (demands, count, changed, kind) =>
            {
                var (shop, tax) = (
                    Build("Shop", ("Main", count), (changed ? "Pay'" : "Pay", demands)),
                    Build("Tax", ("Rate", count))
                );
                return Of(demands, kind == 0 ? [shop, tax] : [shop]) with
                {
                    Failures = kind,
                    Complete = kind != 1,
                    Labels = [new("kind", $"{kind}")],
                };
            }
        );
        var cases = profile
            .Array[2, 6]
            .SelectMany(all =>
                Gen.Select(
                    Gen.Shuffle(Enumerable.Range(0, all.Length).ToArray()),
                    Gen.Int[1, all.Length - 1],
                    (order, cut) => (all, order, cut)
                )
            );

        // A seed fixes only the first case that CsCheck samples, so the cases are drawn from one seeded generator.
        var random = new PCG(1, 2002);
        for (var i = 0; i < 40; i++)
        {
            var (all, order, cut) = cases.Generate(random, null, out _);
            string[] files = [.. all.Select((part, index) => scratch.Save($"{index}.psprof", part))];
            string[] shuffled = [.. order.Select(index => files[index])];

            var atOnce = Merge("at-once", files);
            var inGroups = Merge("in-groups", Merge("left", shuffled[..cut]), Merge("right", shuffled[cut..]));

            Assert.Equal(File.ReadAllBytes(atOnce), File.ReadAllBytes(inGroups));
            var total = ProfileFile.Read(inGroups);
            Assert.Equal(
                (all.Sum(part => part.Demands), all.Sum(part => part.Failures), all.All(part => part.Complete)),
                (total.Demands, total.Failures, total.Complete)
            );
            Assert.Equal(all.Sum(part => part.Row("Main").Count), total.Row("Main").Count);
            Assert.Equal(all.Select(part => part.Failures).Distinct().Count(), total.Labels.Length);
        }
    }

    [Theory]
    [InlineData("Pay")]
    [InlineData("Pay'")]
    public void Counts_that_would_pass_64_bits_are_refused_in_one_build_or_across_two(string version)
    {
        var first = scratch.Save("a", Of(1, Build("Shop", ("Main", long.MaxValue), ("Pay", 0))));
        var second = scratch.Save("b", Of(1, Build("Shop", ("Main", 1), (version, 0))));
        Assert.Contains("2^63", Assert.Throws<BadInputException>(() => ProfileMerge.Merge([first, second])).Message);
    }

    [Fact]
    public void Demands_that_would_pass_64_bits_are_refused() =>
        Assert.Throws<BadInputException>(() =>
            Of(long.MaxValue, Build("Shop", ("Main", 1))).Plus(Of(1, Build("Shop", ("Main", 1))))
        );

    [Fact]
    public void An_assembly_has_its_rates_from_the_demands_for_which_it_was_instrumented()
    {
        var total = Of(10, Build("Shop", ("Main", 10)), Build("Tax", ("Rate", 20)))
            .Plus(Of(90, Build("Shop", ("Main", 90))));
        Assert.Equal((1, 2), (total.Row("Main").Rate, total.Row("Rate").Rate));
        Assert.Equal(20 / 100.0, total.WithDemands(1000).Row("Rate").Rate);
    }

    [Fact]
    public void A_method_that_one_build_left_out_is_not_taken_to_have_run_zero_times_there()
    {
        var total = Of(10, Build("Shop", ("Main", 10), ("Pay", 10))).Plus(Of(90, Build("Shop", ("Main", 90))));
        Assert.Equal(1, total.Row("Pay").Rate);
    }

    [Fact]
    public void Unchanged_methods_add_up_across_builds_and_changed_ones_stay_apart()
    {
        var total = Of(10, Build("Shop", ("Main", 10), ("Pay", 10)))
            .Plus(Of(90, Build("Shop", ("Main", 90), ("Pay'", 90))));
        Assert.Equal(
            [(100, 1), (10, 0.1), (90, 0.9)],
            new[] { "Main", "Pay", "Pay'" }.Select(method => (total.Row(method).Count, total.Row(method).Rate))
        );
    }

    [Fact]
    public void Profiles_with_no_code_in_common_merge_if_a_third_joins_them()
    {
        var (shop, tax) = (Build("Shop", ("Main", 1)), Build("Tax", ("Rate", 1)));
        Assert.Equal(
            3,
            ProfileMerge
                .Merge([
                    scratch.Save("a", Of(1, shop)),
                    scratch.Save("b", Of(1, tax)),
                    scratch.Save("c", Of(1, shop, tax)),
                ])
                .Demands
        );
    }

    [Fact]
    public void Count_tables_add_up_by_segment_whatever_their_rows()
    {
        string[] tables =
        [
            Counts("a.csv", "x,2,10\ny,3,1"),
            Counts("b.csv", "y,3,2\nx,2,30"),
            Counts("c.csv", "x,2,60"),
        ];
        var warnings = new List<string>();

        var total = ProfileMerge.Merge(tables, new ReadOptions { Demands = 100, Warn = warnings.Add }).Table();

        Assert.StartsWith("Not every table has a row for 'y'.", Assert.Single(warnings));
        Assert.Equal(
            [("x", 2, 100, 1), ("y", 3, 3, 0.03)],
            total.Rows.Select(row => (row.Segment.Id, row.Segment.Length, row.Count, row.Rate)).Order()
        );
    }

    [Fact]
    public void Tables_that_disagree_on_a_length_are_refused()
    {
        var refusal = Assert.Throws<BadInputException>(() =>
            ProfileMerge.Merge([Counts("a.csv", "x,2,1"), Counts("b.csv", "x,5,1")], new ReadOptions { Demands = 2 })
        );
        Assert.Contains($"'x' has length 2 in {scratch["a.csv"]} and 5 in {scratch["b.csv"]}", refusal.Message);
    }

    private string Counts(string name, string rows) => scratch.Write(name, $"segment,length,count\n{rows}\n");

    private string Merge(string name, params string[] paths) => scratch.Save(name, ProfileMerge.Merge(paths));
}
