using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Cli;

[BuildsPrograms]
public sealed class ConfigInRecordingTests : IDisposable
{
    private const string Instrument = "instrument @plain --out @counted --json";

    private readonly ConfiguredFolder repository = new();

    public void Dispose() => repository.Dispose();

    [Fact]
    public void Only_an_exclusion_from_the_file_may_match_nothing()
    {
        const string Source = "Log.Write(); static class Log { public static void Write() { } }";
        TestProgram.FromText(repository.Scratch, Source).CompileTo(repository.Scratch["plain"]);
        var whole = repository.Run(Instrument).Succeeded();
        var byFlag = repository.Run($"{Instrument} --exclude [App]Log").Succeeded();

        repository.Configure("""{ "exclude": ["Fakes", "[App]Log"] }""");
        var byFile = repository.Run(Instrument).Succeeded();

        Assert.Equal(byFlag.Output, byFile.Output);
        Assert.NotEqual(whole.Output, byFile.Output);
        Assert.Contains("--exclude 'Fakes' matches nothing here", byFile.Error);
        Assert.DoesNotContain("Log' matches nothing", byFile.Error);
        repository.Run($"{Instrument} --exclude Fakes").Refused("--exclude 'Fakes' matches nothing.");

        repository.Configure("""{ "include": ["App", "Fakes"] }""");
        repository.Run(Instrument).Refused("--include 'Fakes' matches nothing.");
    }
}
