using System.Text.Json;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Cli;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Flow;

internal static class RecordedProgram
{
    /// <summary>Instruments and runs a program, and returns the path of its profile.</summary>
    public static string RecordIn(this TestProgram program, ScratchFolder scratch, string name, string demand) =>
        Save(program.InstrumentIn(scratch[name], demand), scratch[$"{name}.psprof"]);

    public static string Save(string instrumented, string path, params string[] arguments) =>
        Save(withReach: true, instrumented, path, arguments);

    public static string Save(bool withReach, string instrumented, string path, params string[] arguments)
    {
        var (outcome, profile) = TestProgram.RecordWith(perDemand: withReach ? "1" : "0", instrumented, arguments);
        outcome.Succeeded();
        ProfileFile.Write(profile, path);
        return path;
    }

    /// <summary>The first segment in which a statement starts on a line.</summary>
    public static JsonElement AtLine(this JsonElement result, int line) =>
        result.Items("segments").First(segment => segment.Items("lines").Exists(start => start.GetInt32() == line));

    public static double? Optional(this JsonElement json, string key) =>
        json.GetProperty(key).ValueKind == JsonValueKind.Null ? null : json.Number(key);
}
