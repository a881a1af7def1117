using ProfileScaler.Runtime.Format;
using ProfileScaler.Testing.Collecting;
using ProfileScaler.Testing.Running;

namespace ProfileScaler.Tests.Testing;

public sealed class AttemptTests
{
    /// <summary>A call is s, t or d for set-up, test or tear-down, then its object, then ! if it threw.</summary>
    [Theory]
    [InlineData("s1 s1 t1 d1 d1 s1 t1 d1", "s1 s1 t1 d1 d1|s1 t1 d1")]
    [InlineData("s1 s2 t2 t1 d2 d1", "s1 t1 d1|s2 t2 d2")]
    [InlineData("s1! d1 s1 t1", "s1! d1|s1 t1")]
    [InlineData("s1! s1 t1", "s1!|s1 t1")]
    [InlineData("t0! t0", "t0!|t0")]
    public void Calls_are_grouped_by_their_object_and_order(string calls, string expected)
    {
        var journal = new Journal();
        foreach (var call in calls.Split(' '))
        {
            var role = call[0] switch
            {
                's' => CallRole.SetUp,
                't' => CallRole.Test,
                _ => CallRole.TearDown,
            };
            journal.Call(call, call.EndsWith('!'), role, instance: call[1] - '0');
        }

        var attempts = journal.Attempts.Select(attempt => string.Join(' ', attempt.Calls.Select(call => call.Method)));
        Assert.Equal(expected, string.Join('|', attempts));
    }

    /// <summary>
    /// The attempts of one method returned (r) or threw (t). Its verdicts are passed, failed, skipped, or failed only
    /// with counters. An attempt that is left out is marked x.
    /// </summary>
    [Theory]
    [InlineData("rt", "PF", false, "..")]
    [InlineData("t", "P", false, ".")] // It passed by throwing.
    [InlineData("r", "F", false, ".")] // It failed by what it returned.
    [InlineData("rrr", "P", false, "...")] // It repeats itself.
    [InlineData("r", "PS", false, ".")] // One case was skipped before it started.
    [InlineData("rt", "PS", false, ".x")]
    [InlineData("rt", "PC", false, ".x")]
    [InlineData("rr", "PS", false, "xx")] // Either could be the one that was skipped without throwing.
    [InlineData("tt", "FS", false, "xx")]
    [InlineData("t", "FS", false, "x")] // The failure may be that of a case whose set-up failed.
    [InlineData("r", "FS", false, "x")]
    [InlineData("t", "", false, "x")] // The runner shows it by another name.
    [InlineData("tr", "P", false, "x.")] // The runner retried it.
    [InlineData("ttr", "P", true, "xx.")]
    [InlineData("t", "P", true, ".")]
    [InlineData("tr", "FP", true, "x.")]
    [InlineData("rrr", "P", true, "xx.")]
    public void An_attempt_is_kept_only_if_a_pass_or_a_failure_vouches_for_it(
        string attempts,
        string verdicts,
        bool isRetried,
        string expected
    )
    {
        var journal = new Journal();
        foreach (var attempt in attempts)
        {
            journal.Call("M", threw: attempt == 't');
        }

        var outcomes = verdicts.Select(letter => new TestOutcome("M", null, Runs.VerdictOf(letter)));
        Assert.Equal(expected, Marks(journal, outcomes, isRetried ? ["M"] : []));
    }

    [Fact]
    public void A_set_up_with_no_test_is_left_out_and_a_test_that_never_ended_is_not()
    {
        var journal = new Journal().Call("SetUp", threw: true, CallRole.SetUp, instance: 1);
        journal.Begin("Crashes", instance: 2);

        Assert.Equal("x.", Marks(journal, [], []));
    }

    [Fact]
    public void A_skip_costs_other_methods_nothing()
    {
        var journal = new Journal().Call("Skips", threw: true).Call("Fails", threw: true).Call("Passes");

        Assert.Equal("x..", Marks(journal, Runs.Report("S Skips", "F Fails", "P Passes").Outcomes, []));
    }

    private static string Marks(Journal journal, IEnumerable<TestOutcome> outcomes, HashSet<string> retried)
    {
        var attempts = journal.Attempts;
        var unproven = UnprovenAttempts.Among(attempts, outcomes, retried);
        return string.Concat(attempts.Select(attempt => unproven.Contains(attempt) ? 'x' : '.'));
    }
}
