using CsCheck;
using ProfileScaler.Reliability;

namespace ProfileScaler.Tests.SystemModels;

public sealed class SystemBoundTests
{
    private const int Components = 6;

    private static readonly Gen<Vote> Votes = Gen.Recursive<Vote>(
        (depth, part) =>
            Gen.Frequency(
                (depth == 0 ? 0 : 2, Gen.Int[0, Components - 1].Select(component => new Vote(component, []))),
                (
                    depth < 3 ? 1 : 0,
                    part.Array[2, 4]
                        .SelectMany(parts => Gen.Int[1, parts.Length].Select(working => new Vote(working, parts)))
                )
            )
    );

    private static readonly Gen<long[]> Counts = Gen.OneOf(
        Gen.Long[0, 5].Array[Components],
        Gen.Long[9, 11].Array[Components],
        Gen.Long[1, 3000].Array[Components]
    );

    [Theory]
    [InlineData(true, 1000, 1000, 1000, 3000, 9.98577e-4, 9.98079e-4)]
    [InlineData(true, 100, 100, 2800, 3000, 9.98577e-4, 9.98079e-4)]
    [InlineData(false, 1000, 1000, 1000, 2000, 1.497866e-3, 1.497119e-3)]
    [InlineData(false, 100, 100, 2800, 200, 1.497866e-2, 1.486704e-2)]
    public void A_two_out_of_three_vote_has_its_published_bounds(
        bool identical,
        long a,
        long b,
        long c,
        long nMin,
        double bound,
        double exact
    )
    {
        var structure = SystemModel.Read(
            ["2oo3(a, b, c)"],
            new()
            {
                Identical = identical
                    ?
                    [
                        ["a", "b", "c"],
                    ]
                    : [],
            }
        );
        var bounds = SystemBounds.Of(structure, identical ? [a + b + c] : [a, b, c]);

        Assert.Equal(nMin, bounds.NMin);
        Assert.Equal(bound, bounds.Bound, bound * 1e-6);
        Assert.Equal(exact, bounds.Exact.Value!.Value, exact * 1e-6);
    }

    [Theory]
    [InlineData(2500, 250, 500)]
    [InlineData(1000, 1000, 1000)]
    [InlineData(1500, 750, 1500)]
    public void Nmin_is_the_least_sum_over_the_cutsets(long alone, long paired, long nMin) =>
        Assert.Equal(nMin, SystemBounds.Of(SystemModel.Read(["{c1}, {c2,c3}"]), [alone, paired, paired]).NMin);

    [Theory]
    [InlineData("1oo2(a, b)", 1.0)]
    [InlineData("2oo3(a, b, c)", 1.5)]
    [InlineData("2oo4(a, b, c, d)", 4.0 / 3)]
    [InlineData("3oo4(a, b, c, d)", 2.0)]
    public void An_even_split_costs_a_known_multiple_of_the_black_box_bound(string vote, double multiple)
    {
        var structure = SystemModel.Read([vote]);
        var bounds = SystemBounds.Of(
            structure,
            [.. structure.Components.Select(_ => 12_000L / structure.Components.Length)]
        );
        Assert.Equal(multiple * Math.Log(20) / 12_000, bounds.Bound, 1e-15);
    }

    // By symmetry each component fails with probability 2P/3, so (1 − 2P/3)^3n = α.
    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 0.94739527520394)]
    [InlineData(1_000_000_000_000, 1.49786613677625e-12)]
    public void The_exact_bound_holds_from_no_tests_to_a_trillion(long each, double exact) =>
        Assert.Equal(
            exact,
            SystemBounds.Of(SystemModel.Read(["2oo3(a, b, c)"]), [each, each, each]).Exact.Value!.Value,
            exact * 2e-9
        );

    [Fact]
    public void A_search_that_is_cut_short_gives_a_bracket_and_no_exact_bound()
    {
        var bounds = SystemBounds.Of(SystemModel.Read(["2oo3(a, b, c)"]), [1, 1, 1], 0.95, mostSearches: 1);
        Assert.Null(bounds.Exact.Value);
        Assert.InRange(0.94739527520394, bounds.ExactAtLeast, bounds.ExactAtMost);
    }

    [Fact]
    public void Nmin_matches_brute_force_and_the_exact_bound_lies_in_its_bracket() =>
        Gen.Select(Votes, Counts)
            .Sample(
                (vote, counts) =>
                {
                    var structure = SystemModel.Read([vote.ToString()]);
                    var bounds = SystemBounds.Of(
                        structure,
                        [.. structure.Components.Select(name => counts[name[0] - 'a'])]
                    );
                    long Tests(int failed) => counts.Where((_, component) => (failed >> component & 1) == 1).Sum();
                    var weakest = bounds.WeakestCutset.Sum(name => 1 << (name[0] - 'a'));

                    Assert.Equal(
                        Enumerable.Range(0, 1 << Components).Where(failed => !vote.Works(failed)).Min(Tests),
                        bounds.NMin
                    );
                    Assert.False(vote.Works(weakest));
                    Assert.InRange(bounds.Exact.Value!.Value, bounds.LowerBound, bounds.Bound);
                },
                seed: "0000000000a1",
                iter: 500,
                threads: 1
            );

    // In series each component has its own cutset, so 1 − q_i is in proportion to n_i wherever q_i is above 0.
    [Fact]
    public void The_exact_bound_of_an_uneven_series_matches_its_closed_form()
    {
        var scale = Math.Exp(-(Math.Log(20) + (10 * Math.Log(10)) + (11 * Math.Log(11))) / 21);
        Assert.Equal(
            2 - (21 * scale),
            SystemBounds.Of(SystemModel.Read(["series(a, b, c)"]), [10, 11, 100]).Exact.Value!.Value,
            1e-9
        );
    }

    /// <summary>Works while <paramref name="Number"/> parts do; with no parts, it is that component.</summary>
    private sealed record Vote(int Number, Vote[] Parts)
    {
        public bool Works(int failed) =>
            Parts.Length == 0 ? (failed >> Number & 1) == 0 : Parts.Count(part => part.Works(failed)) >= Number;

        public override string ToString() =>
            Parts.Length == 0
                ? $"{(char)('a' + Number)}"
                : $"{Number}oo{Parts.Length}({string.Join<Vote>(", ", Parts)})";
    }
}
