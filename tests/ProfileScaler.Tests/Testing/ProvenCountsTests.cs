using ProfileScaler.Profiles;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Testing.Collecting;
using ProfileScaler.Testing.Hooking;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Testing;

public sealed class ProvenCountsTests : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly Journal journal = new(Build(0, 0).Packed.Id);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void One_at_a_time_only_the_unproven_test_is_lost()
    {
        journal.Count('A', 1);
        var skipped = journal.Begin("Skipped");
        journal.Count('A', 10, skipped);
        journal.Count('B', 20);
        journal.End(skipped, threw: true);
        var passed = journal.Begin("Passed");
        journal.Count('A', 100, passed);
        journal.Count('A', 200);
        journal.End(passed);

        // After the last test, the process counts 1,000 more of A and 5 more of B.
        SaveSnapshot(1311, 25);
        var proven = Without(skipped);

        Assert.Equal([1301, 5], proven.Counts.Values.Single());
        var part = Assert.Single(proven.Parts);
        Assert.Equal(("Space.Class.Passed", 300), (part.Name, part.Counts.Single().Counts.Single()));
        Assert.Equal((false, false), (proven.MayHaveLostEvidence, proven.TestsOverlapped));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(7, true)]
    public void Side_by_side_the_work_of_an_unknown_thread_is_left_out_and_that_is_told(int unknown, bool isTold)
    {
        var (skipped, passed) = (journal.Begin("Skipped"), journal.Begin("Passed"));
        journal.Count('A', 1, passed);
        journal.Count('A', 10, skipped);
        if (unknown > 0)
        {
            journal.Count('B', unknown);
        }

        journal.End(skipped, threw: true);
        journal.Count('B', 100);
        journal.End(passed);

        var proven = Without(skipped);

        Assert.Equal([1, 100], proven.Counts.Values.Single());
        Assert.Equal((isTold, true), (proven.MayHaveLostEvidence, proven.TestsOverlapped));
    }

    [Fact]
    public void A_thread_that_a_finished_test_started_may_be_working_for_an_unproven_one()
    {
        var passed = journal.Begin("Passed");
        journal.End(passed);
        var skipped = journal.Begin("Skipped");
        journal.Count('A', 10, passed);
        journal.End(skipped, threw: true);

        Assert.Equal([0, 0], Without(skipped).Counts.Values.Single());
    }

    [Fact]
    public void After_an_unproven_async_void_test_only_known_work_is_kept()
    {
        var skipped = journal.Begin("AsyncVoid");
        journal.End(skipped);
        var passed = journal.Begin("Passed");
        journal.Count('A', 1, passed);
        journal.Count('B', 10);
        journal.End(passed);
        SaveSnapshot(1, 30);

        Assert.Equal([1, 0], Without(skipped).Counts.Values.Single());
    }

    [Fact]
    public void A_snapshot_that_is_older_than_the_journal_takes_nothing_away()
    {
        var passed = journal.Begin("Passed");
        journal.Count('A', 5, passed);
        journal.End(passed);
        SaveSnapshot(2, 0);

        Assert.Equal([5, 0], Without().Counts.Values.Single());
    }

    private static AssemblyCounts Build(long a, long b) => Recordings.Build("Meter", ("A", a), ("B", b));

    private void SaveSnapshot(long a, long b) =>
        scratch.SaveCounters($"host{Recording.CounterFileExtension}", "host", ProcessState.Exited, Build(a, b));

    private ProvenCounts Without(params RunnerCall[] unproven)
    {
        journal.SaveIn(scratch);
        HashSet<string> none = [];
        var suite = new InstrumentedSuite([Build(0, 0).Packed], none, none, new HashSet<string> { "AsyncVoid" });
        return new ProvenCounts(
            RecordedProcess.In(scratch.Root).Single(),
            unproven.Select(call => call.Id).ToHashSet(),
            suite,
            keepsParts: true
        );
    }
}
