using System.Text.Json;
using ProfileScaler.Profiles;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;
using static ProfileScaler.Tests.Profiles.Recordings;

namespace ProfileScaler.Tests.Cli;

/// <summary><c>collect</c>, <c>merge</c> and <c>show</c>.</summary>
public sealed class ProfileCommandTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Collecting_twice_counts_nothing_twice()
    {
        scratch.SaveCounters("counters/a.pscount", "a", ProcessState.Exited, Build("Shop", ("Serve", 3)));
        scratch.SaveCounters("counters/b.pscount", "b", ProcessState.Running, Build("Shop", ("Serve", 4)));
        string[] collect = ["collect", scratch["counters"], "--out", scratch["p.psprof"]];

        Assert.Contains(
            "7 demands (calls of the demand methods), 0 failures. It is incomplete",
            Command.Run(collect).Succeeded().Unwrapped
        );
        Assert.Equal(7, Command.Run([.. collect, "--json"]).Json.Number("demands"));
        Assert.Equal(7, ProfileFile.Read(scratch["p.psprof"]).Row("Serve").Count);
    }

    [Fact]
    public void A_merge_can_add_to_one_of_its_inputs_and_keeps_all_labels()
    {
        var total = scratch.Save(
            "total.psprof",
            Of(10, Build("Shop", ("Pay", 1L << 53))) with
            {
                Labels = [new("site", "north")],
            }
        );
        var today = scratch.Save("today.psprof", Of(5, Build("Shop", ("Pay", 1))) with { Failures = 1 });

        Command
            .Run("merge", total, today, "--out", total, "--label", "site=south", "--label", "note=a=[b]")
            .Succeeded();

        var json = Command.Run("show", total, "--json").Json;
        Assert.Equal(
            (15, 1, true),
            (json.Number("demands"), json.Number("failures"), json.GetProperty("complete").GetBoolean())
        );
        Assert.Equal((1L << 53) + 1, json.Items("segments").Single().GetProperty("count").GetInt64());
        Assert.Equal(
            ("north, south", "a=[b]"),
            (json.GetProperty("labels").Text("site"), json.GetProperty("labels").Text("note"))
        );
    }

    [Fact]
    public void Merged_count_tables_compare_with_a_table()
    {
        var monday = scratch.Write("monday.csv", "segment,length,count\nroot,10,400\nleft,10,400\nright,10,0\n");
        var tuesday = scratch.Write("tuesday.csv", "segment,length,count\nright,10,10\nleft,10,590\nroot,10,600\n");
        var field = scratch.Write("field.csv", "segment,length,rate\nroot,10,1\nleft,10,0.5\nright,10,0.5\n");

        Command.Run("merge", monday, tuesday, "--demands", "1000", "--out", scratch["test.psprof"]).Succeeded();

        Assert.Equal(
            17.168350,
            Command
                .Run("compare", "--test", scratch["test.psprof"], "--field", field, "--json")
                .Json.Number("scaleFactor"),
            5e-7
        );
    }

    [Fact]
    public void Show_says_what_ran_and_lists_the_busiest_code()
    {
        var profile = Of(1000, Build("Shop", ("Main", 1000), ("Pay", 2500), ("Refund", 0))) with
        {
            Complete = false,
            Labels = [new("site", "[north]\u001b")],
        };

        var text = Command.Run("show", scratch.Save("p.psprof", profile), "--top", "1").Succeeded().Unwrapped;

        Assert.StartsWith("2 of 3 segments of code ran. In doubt: ", text);
        Assert.Contains(
            "p.psprof is incomplete. Demands 1,000 (as given) Reach from 1,000 demands Failures 0 Complete no",
            text
        );
        Assert.Contains(@"site=[north]\u001b", text);
        Assert.Contains("Shop 30 66.7%", text);
        Assert.EndsWith("(top 1 of 2) Count Per demand Reach Where 2,500 2.5 1,000 Pay", text);
    }

    [Fact]
    public void Show_gives_a_table_rates_only_once_it_has_T_and_keeps_its_names_whole()
    {
        var table = scratch.Write("t.csv", "segment,length,count\n\"é \"\"<a>\"\" \\ [b]\",1,5\n");

        var json = Command.Run("show", table, "--json").Json;

        Assert.Equal(JsonValueKind.Null, json.GetProperty("demands").ValueKind);
        Assert.Contains("--demands", json.Text("reason"));
        Assert.Equal("é \"<a>\" \\ [b]", json.Items("segments").Single().Text("id"));
        Assert.Equal(
            0.25,
            Command.Run("show", table, "--demands", "20", "--json").Json.Items("segments").Single().Number("rate")
        );
    }
}
