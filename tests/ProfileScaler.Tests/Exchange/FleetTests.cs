using DuckDB.NET.Data;
using ProfileScaler.Profiles;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Tests.Support;
using static ProfileScaler.Tests.Profiles.Recordings;

namespace ProfileScaler.Tests.Exchange;

public sealed class FleetTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_documented_query_sums_exports_into_a_profile()
    {
        var total = SegmentTable.Read(SumOnDuckDb("true")).Recording!;

        Assert.Equal(
            (110, 3, false, new Label("site", "north")),
            (total.Demands, total.Failures, total.Complete, total.Labels.Single())
        );
        Assert.Equal(((1L << 60) + 91, 40 / 20.0), (total.Row("Main").Count, total.Row("Rate").Rate));
    }

    [Theory]
    [InlineData("kind <> 'failures'")]
    [InlineData("kind <> 'incomplete'")]
    [InlineData("amount <> 90")]
    public void A_sum_that_lost_rows_is_refused(string filter) =>
        Command.Run("show", SumOnDuckDb(filter)).Refused("total.parquet", "rows are missing");

    [Fact]
    public void A_folder_gives_its_profiles_and_counter_files_but_not_the_earlier_total()
    {
        scratch.SaveCounters("hosts/a/1.pscount", "a", ProcessState.Exited, Build("Shop", ("Serve", 3)));
        scratch.Save("old/b.psprof", Of(4, Build("Shop", ("Serve", 4))));
        long Merge() =>
            Command
                .Run("merge", scratch.Root, "--out", scratch["total.psprof"], "--json")
                .Json.GetProperty("demands")
                .GetInt64();
        Assert.Equal((7, 7), (Merge(), Merge()));
    }

    [Fact]
    public void A_file_named_twice_is_added_twice_with_a_warning()
    {
        var path = scratch.Save("a.psprof", Of(4, Build("Shop", ("Main", 4))));
        var warnings = new List<string>();
        Assert.Equal(8, ProfileMerge.Merge([path, path], new ReadOptions { Warn = warnings.Add }).Demands);
        Assert.Contains(path, Assert.Single(warnings));
    }

    [Fact]
    public void Merged_tables_keep_the_max_rates_on_which_they_agree()
    {
        string Table(int limit) =>
            scratch.Write($"{limit}.csv", $"segment,length,count,max_rate\nx,1,2,5\ny,1,2,{limit}\n");
        Assert.Contains(
            "max_rate of 'y'",
            Command.Run("merge", Table(3), Table(4), "--demands", "4", "--out", scratch["t.psprof"]).Succeeded().Error
        );
        Assert.Equal([5, null], SegmentTable.Read(scratch["t.psprof"]).Rows.Select(row => row.MaxRate));
    }

    private string SumOnDuckDb(string filter)
    {
        var tax = Build("Tax", ("Rate", 20));
        Profile[] profiles =
        [
            Of(10, Build("Shop", ("Main", 1L << 60)), tax) with
            {
                Failures = 1,
                Labels = [new("site", "north")],
            },
            Of(10, Build("Shop", ("Main", 1)), tax) with
            {
                Complete = false,
            },
            Of(90, Build("Shop", ("Main", 90))) with
            {
                Failures = 2,
            },
        ];
        foreach (var (index, profile) in profiles.Index())
        {
            Command
                .Run(
                    "export",
                    scratch.Save("p.psprof", profile),
                    "--format",
                    "parquet",
                    "--out",
                    scratch[$"exports/{index}.parquet"]
                )
                .Succeeded();
        }

        var query = File.ReadAllText(Path.Combine(Repository.Root, "docs", "how-to", "record-the-field.md"))
            .Split("```sql")[1]
            .Split("```")[0];
        using var connection = new DuckDBConnection("Data Source=:memory:");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText =
            $"CREATE VIEW profiles AS FROM '{scratch["exports"]}/*.parquet' WHERE {filter}; COPY ({query}) TO '{scratch["total.parquet"]}'";
        command.ExecuteNonQuery();
        return scratch["total.parquet"];
    }
}
