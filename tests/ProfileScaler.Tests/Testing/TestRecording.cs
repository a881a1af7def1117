using System.Diagnostics;
using System.Text.Json;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Testing;

/// <summary>Runs <c>profilescaler test</c>, and reads its profile in the terms of the programs in testdata.</summary>
/// <param name="counted">The class whose methods are reported. Each is one segment, so its count is its calls.</param>
internal sealed class TestRecording(string counted = "Meter.Gauge") : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public bool HasProfile => File.Exists(ProfilePath);

    public JsonElement Profile => Command.Run("show", ProfilePath, "--json").Json;

    public (int Demands, int Passed, int Failures, bool Complete) Verdict
    {
        get
        {
            var profile = Profile;
            int Number(string name) => profile.GetProperty(name).GetInt32();
            return (
                Number("demands"),
                Number("passed"),
                Number("failures"),
                profile.GetProperty("complete").GetBoolean()
            );
        }
    }

    /// <summary>The methods that ran, with their counts, as in <c>Read 1, Scale 7</c>.</summary>
    public string Calls => CallsIn(Profile, Profile);

    /// <summary>The same, with the number of demands that entered each method.</summary>
    public string Reach => CallsIn(Profile, Profile, "reach");

    public string FixtureCalls => CallsIn(Profile, Profile.GetProperty("fixture"));

    /// <summary>Each test's name and calls.</summary>
    public List<string> Parts
    {
        get
        {
            var profile = Profile;
            var tests = profile.GetProperty("tests").EnumerateArray();
            return [.. tests.Select(test => $"{test.GetProperty("name")}: {CallsIn(profile, test)}")];
        }
    }

    private string ProfilePath => scratch["test.psprof"];

    /// <summary>The tests that a run named as failing only with counters.</summary>
    public static List<string> Excused(Outcome outcome)
    {
        var fromWarning = outcome.Error.Split('\n').SkipWhile(line => !line.Contains("failed only with counters"));
        return [.. fromWarning.Skip(1).TakeWhile(line => line.StartsWith(' ')).Select(line => line.Trim())];
    }

    public ProcessStartInfo StartInfo(string folder, params string[] arguments)
    {
        var command = Command.StartInfo(["test", "--out", ProfilePath, .. arguments]);
        command.WorkingDirectory = folder;
        command.Environment["SUITE_RUNS"] = scratch["runs"];
        return command;
    }

    public Outcome Run(string folder, params string[] arguments) => Outcome.Of(StartInfo(folder, arguments));

    /// <summary>How often a test has called <c>Script.NoteRun</c>, in any process.</summary>
    public int RunsOf(string test) =>
        Directory.Exists(scratch[$"runs/{test}"]) ? Directory.GetFiles(scratch[$"runs/{test}"]).Length : 0;

    public void AssertPartsAddUp()
    {
        var profile = Profile;
        var parts = profile.GetProperty("tests").EnumerateArray().Append(profile.GetProperty("fixture"));
        var sums = parts
            .SelectMany(part => Counts(part))
            .AggregateBy(segment => segment.Id, 0L, (sum, segment) => sum + segment.Count);
        Assert.Equal(Counts(profile).ToDictionary(), sums.ToDictionary());
    }

    /// <summary>Each test is one demand, and fixture work gives a reach of 1 to what no test entered.</summary>
    public void AssertReachCountsTheParts()
    {
        var profile = Profile;
        var testsOfSegment = profile
            .GetProperty("tests")
            .EnumerateArray()
            .SelectMany(test => Counts(test))
            .CountBy(segment => segment.Id)
            .ToDictionary();
        var expected = Counts(profile)
            .Select(segment => (segment.Id, (long)testsOfSegment.GetValueOrDefault(segment.Id, 1)));
        Assert.Equal(expected, Counts(profile, "reach"));
    }

    public void Dispose() => scratch.Dispose();

    private static IEnumerable<(string Id, long Count)> Counts(JsonElement part, string key = "count") =>
        part.GetProperty("segments")
            .EnumerateArray()
            .Select(segment => (Id: segment.GetProperty("id").GetString()!, Count: segment.GetProperty(key).GetInt64()))
            .Where(segment => segment.Count != 0);

    private string CallsIn(JsonElement profile, JsonElement part, string key = "count")
    {
        var methodOf = profile
            .GetProperty("segments")
            .EnumerateArray()
            .ToDictionary(
                segment => segment.GetProperty("id").GetString()!,
                segment => segment.GetProperty("method").GetString()!
            );
        var calls = Counts(part, key)
            .Where(segment => methodOf[segment.Id].StartsWith($"{counted}.", StringComparison.Ordinal))
            .Select(segment => $"{methodOf[segment.Id][(counted.Length + 1)..]} {segment.Count}");
        return string.Join(", ", calls.Order(StringComparer.Ordinal));
    }
}
