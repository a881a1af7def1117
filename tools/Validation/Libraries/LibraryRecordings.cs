using System.Text.Json;
using ProfileScaler.Tools;
using Validation.Driver;
using Validation.Libraries.Measures;

namespace Validation.Libraries;

/// <summary>The profiles of one release of a library, made and analysed through the command line.</summary>
internal sealed class LibraryRecordings : IDisposable
{
    private const string Driver = "Validation.Driver";

    private readonly ScratchFolder folder = new();
    private readonly ProfileScalerCli cli;
    private readonly string assemblyFile;

    /// <summary>Instruments the library, and records its tests.</summary>
    public LibraryRecordings(ProfileScalerCli cli, string assemblyPath, IEnumerable<string> tests)
    {
        this.cli = cli;
        assemblyFile = Path.GetFileName(assemblyPath);

        Directory.CreateDirectory(folder["plain"]);
        File.Copy(assemblyPath, folder[$"plain/{assemblyFile}"]);
        foreach (string file in new[] { $"{Driver}.dll", $"{Driver}.runtimeconfig.json" })
        {
            File.Copy(Path.Combine(AppContext.BaseDirectory, file), folder[$"plain/{file}"]);
        }

        cli.Run(
            "instrument",
            folder["plain"],
            "--out",
            folder["counted"],
            "--include",
            Path.GetFileNameWithoutExtension(assemblyFile),
            "--include",
            $"[{Driver}]{typeof(Demand).FullName}",
            "--demand",
            $"{typeof(Demand).FullName}.{nameof(Demand.Answer)}"
        );
        Record(TestProfile, tests);
    }

    public string TestProfile => folder["test.psprof"];

    private string FieldProfile => folder["field.psprof"];

    /// <summary>Records these texts as the field, in place of any earlier field.</summary>
    public void RecordField(IEnumerable<string> texts) => Record(FieldProfile, texts);

    public ReachComparison Compare() =>
        cli.Json<ReachComparison>("compare", "--test", TestProfile, "--field", FieldProfile);

    /// <summary>The picks, best first, as positions among the field's texts.</summary>
    public int[] Pick(int count)
    {
        var result = cli.Json<PickResult>(
            "pick",
            "--test",
            TestProfile,
            "--field",
            FieldProfile,
            "--count",
            $"{count}"
        );
        return [.. result.Picks.Select(pick => pick.Ordinal - 1)];
    }

    public void Dispose() => folder.Dispose();

    private void Record(string profile, IEnumerable<string> texts)
    {
        File.Delete(profile);
        File.WriteAllText(folder["inputs.json"], JsonSerializer.Serialize(texts));
        cli.Run(
            "run",
            "--per-demand",
            "--out",
            profile,
            "--",
            "dotnet",
            folder[$"counted/{Driver}.dll"],
            folder[$"counted/{assemblyFile}"],
            folder["inputs.json"]
        );
    }

    private sealed record PickResult(PickedDemand[] Picks);

    private sealed record PickedDemand(int Ordinal);
}
