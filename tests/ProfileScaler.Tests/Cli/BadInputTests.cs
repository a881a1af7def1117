using ProfileScaler.Runtime.Format;
using ProfileScaler.Tests.Profiles;
using ProfileScaler.Tests.Support;
using static ProfileScaler.Tests.Profiles.Recordings;

namespace ProfileScaler.Tests.Cli;

public sealed class BadInputTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public BadInputTests()
    {
        var shop = File.ReadAllBytes(scratch.Save("shop.psprof", Of(10, Build("Shop", ("Pay", 10)))));
        File.WriteAllBytes(scratch["cut.psprof"], shop[..^20]);
        scratch.Write("empty.psprof", "");
        scratch.Write("old.psprof", "an earlier result");
        scratch.Save("game.psprof", Of(10, Build("Game", ("Play", 10))));
        scratch.Save("idle.psprof", Of(10, Build("Shop", ("Pay", 0))));
        scratch.Write("rates.csv", "segment,length,rate\na,1,1\n");
        scratch.Write("longer.csv", "segment,length,rate\na,2,1\n");
        scratch.Write("counts.csv", "segment,length,count\na,1,1\n");
        scratch.Write("bare.csv", "segment,length\na,1\n");
        scratch.Write("negative.csv", "segment,length,rate\na,1,-1\n");
        scratch.Write("twice.csv", "segment,length,rate\na,1,1\na,1,2\n");
        scratch.Write("none/readme.txt", "");
        scratch.Write("damaged/a.pscount", "PSCOUNT\ncut short here");
        scratch.SaveCounters("idle/a.pscount", "a", ProcessState.Exited, Build("Shop", ("Main", 1), ("Serve", 0)));
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>A word that starts with @ is a path in the scratch folder, and '' is an empty argument.</summary>
    [Theory]
    [InlineData("show @cut.psprof", "cut.psprof", "damaged", "record it again")]
    [InlineData("show @empty.psprof", "damaged")]
    [InlineData("show @missing.psprof", "There is no file")]
    [InlineData("show @none", "is a folder")]
    [InlineData("show @idle/a.pscount", "profilescaler collect")]
    [InlineData("show @bare.csv", "neither a 'count' nor a 'rate'")]
    [InlineData("show @negative.csv", "'-1'")]
    [InlineData("show @twice.csv", "'a'")]
    [InlineData("show @shop.psprof --source @missing", "--source")]
    [InlineData("show @shop.psprof --top 0", "--top takes")]
    [InlineData("show @shop.psprof --top", "--top")]
    [InlineData("show @shop.psprof --top 1 --top 2", "--top")]
    [InlineData("show", "show --help")]
    [InlineData("shwo", "'shwo' is not a command")]
    [InlineData("compare --test @shop.psprof --field @cut.psprof", "cut.psprof", "damaged")]
    [InlineData(
        "compare --test @shop.psprof --field @game.psprof",
        "(Shop)",
        "(Game)",
        "unrelated programs",
        "same program"
    )]
    [InlineData("compare --test @shop.psprof --field @shop.psprof --module @game.psprof", "unrelated programs")]
    [InlineData("compare --test @shop.psprof --field @idle.psprof --max-scale 1", "nothing to analyse")]
    [InlineData("compare --test @shop.psprof --field @shop.psprof --module @shop.psprof", "named twice")]
    [InlineData("compare --test @counts.csv --field @rates.csv", "--test-demands")]
    [InlineData("compare --test @counts.csv --test-demands 1 --field @rates.csv --module @rates.csv", "'count' column")]
    [InlineData("compare --test @rates.csv --field @longer.csv", "same lengths")]
    [InlineData("compare --test @rates.csv --field @rates.csv --confidence 1", "--confidence takes")]
    [InlineData("compare --test @rates.csv --field @rates.csv --faults NaN", "--faults takes")]
    [InlineData("compare --test @rates.csv --field @rates.csv --max-scale 0", "--max-scale takes")]
    [InlineData("compare --test @rates.csv --field @rates.csv --test-demands 1.5", "--test-demands takes")]
    [InlineData("compare --test @rates.csv --field @rates.csv --fault 3", "'--fault'")]
    [InlineData("compare --test '' --field @rates.csv", "There is no file")]
    [InlineData("compare --test @rates.csv", "--field")]
    [InlineData("merge @shop.psprof @cut.psprof --out @old.psprof", "cut.psprof", "damaged")]
    [InlineData("merge @shop.psprof @game.psprof --out @old.psprof", "unrelated programs")]
    [InlineData("merge @shop.psprof @game.psprof --out @new.psprof", "unrelated programs")]
    [InlineData("merge @shop.psprof '' --out @new.psprof", "There is no file")]
    [InlineData("merge @counts.csv --out @new.psprof", "--demands")]
    [InlineData("merge @rates.csv --demands 5 --out @new.psprof", "cannot be added")]
    [InlineData("merge @shop.psprof --out @none", "not a file name")]
    [InlineData("merge @shop.psprof --out @old.psprof/new.psprof", "Cannot write")]
    [InlineData("merge @shop.psprof --out @old.psprof --label north", "KEY=VALUE")]
    [InlineData("collect @missing --out @old.psprof", "There is no folder")]
    [InlineData("collect @none --out @old.psprof", "Nothing was counted", "PROFILESCALER_DIR")]
    [InlineData("collect @damaged --out @old.psprof", "a.pscount", "damaged", "record again")]
    [InlineData("collect @idle --out @new.psprof", "Serve never ran", "--demand")]
    [InlineData("run --out @old.psprof -- @missing", "Cannot start")]
    [InlineData("run --out @old.psprof -- @App.dll", "-- dotnet ")]
    [InlineData("run --out @old.psprof -- ''", "is empty")]
    [InlineData("run --out @old.psprof --demand Shop.Serve -- dotnet", "'--demand' is not an option")]
    [InlineData("run --out @old.psprof --demands 0 -- dotnet", "--demands takes")]
    [InlineData("run --out @old.psprof", "run --help")]
    public void Bad_input_gives_exit_code_2_and_one_message_and_changes_no_file(string line, params string[] parts)
    {
        var before = Files();

        var outcome = Command.Run([
            .. line.Split(' ')
                .Select(word =>
                    word switch
                    {
                        ['@', .. var name] => scratch[name],
                        "''" => "",
                        _ => word,
                    }
                ),
        ]);

        outcome.Refused(parts);
        Assert.Single(outcome.Error.TrimEnd().Split('\n'));
        Assert.Empty(outcome.Output);
        Assert.Equal(before, Files());
    }

    [Fact]
    public void A_message_spells_out_escape_characters() =>
        Command.Run("show", "a\u001b[2J.csv").Refused(@"a\u001b[2J.csv");

    private Dictionary<string, byte[]> Files() =>
        Directory
            .GetFiles(scratch.Root, "*", SearchOption.AllDirectories)
            .ToDictionary(path => path, File.ReadAllBytes);
}
