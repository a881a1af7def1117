using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Testing.Collecting;
using ProfileScaler.Testing.Running;
using ProfileScaler.Tests.Profiles;

namespace ProfileScaler.Tests.Testing;

public sealed class TestReachTests
{
    [Theory]
    // Three tests of one call each, of which two enter.
    [InlineData(3, 2, 3, 2)]
    // One property, which the runner calls a hundred times.
    [InlineData(100, 100, 1, 1)]
    // Two cases that are repeated five times each. Five calls that enter may all be of one case.
    [InlineData(10, 5, 2, 1)]
    [InlineData(10, 10, 2, 2)]
    public void A_test_is_one_demand_however_often_its_method_is_called(int calls, int entering, int tests, long reach)
    {
        var build = Recordings.Build("App", ("Pay", entering));
        var counter = new TestReach(new Dictionary<string, int> { [build.Packed.Id] = 1 });
        FollowedCall Call(int id) =>
            new(new RunnerCall(id, CallRole.Test, instance: id, "Pays", $"Tests.Pays({id})"), began: id)
            {
                Entered = id < entering ? [SegmentSet.Of(build.Packed.Id, [0])] : [],
            };

        var outcomes = Enumerable.Repeat(new TestOutcome("Tests.Pays", "Tests.Pays", Verdict.Passed), tests);
        counter.Add([.. Enumerable.Range(0, calls).Select(Call)], outcomes, children: []);

        Assert.Equal([reach], counter.Of(build, tests).Entered);
    }

    [Fact]
    public void The_demands_of_an_unproven_test_are_taken_out_of_every_segment_that_they_can_have_entered()
    {
        // Of ten demands, three were a skipped test's. They ran Loop 50 times and Pay once, and never ran Rare.
        var all = Recordings.Build("App", ("Serve", 10), ("Loop", 90), ("Pay", 4), ("Rare", 2));
        var snapshot = new ProcessSnapshot(
            "p",
            ProcessState.Exited,
            false,
            [new(all.Packed.Id, all.Packed.Bytes, all.Counts)]
        )
        {
            Reach = new ReachSnapshot(period: 1, demands: 10, [new ModuleReach(all.Packed.Id, [10, 8, 4, 2], 106)], []),
        };

        ReachCounts proven = DemandMethodReach.AddTo([all with { Counts = [7, 40, 3, 2] }], snapshot).Single().Reach!;

        Assert.Equal([7, 5, 3, 2], proven.Entered);
        Assert.Equal(7, proven.Demands);
    }
}
