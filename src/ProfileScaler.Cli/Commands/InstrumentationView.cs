using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Instrumentation;
using ProfileScaler.Profiles;
using ProfileScaler.Reports;
using ProfileScaler.Reports.Outputs;

namespace ProfileScaler.Cli.Commands;

/// <summary>The result of <c>instrument</c>, as a summary and as JSON: what got counters, and what did not.</summary>
internal sealed class InstrumentationView(InstrumentationResult result) : IResultView
{
    public IEnumerable<Part> Summarize()
    {
        yield return InstrumentedAssemblies();
        if (!result.Skipped.IsEmpty)
        {
            yield return SkippedFiles();
        }

        var nextStep =
            "To record, start the program in the output folder with 'profilescaler run --out PROFILE -- COMMAND', "
            + $"or set {CounterFolder.Variable} and use 'collect'.";
        yield return new Paragraph(nextStep, Tone.Aside);
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteString("output", result.Output);
        json.WriteObjects("assemblies", result.Assemblies, assembly =>
        {
            json.WriteString("name", assembly.Name);
            json.WriteString("path", assembly.Path);
            json.WriteNumber("methods", assembly.Methods);
            json.WriteNumber("segments", assembly.Segments);
            json.WriteNumber("length", assembly.Length);
            json.WriteBoolean("lengthsEstimated", assembly.LengthsEstimated);
        });
        json.WriteObjects("skipped", result.Skipped, skipped =>
        {
            json.WriteString("name", skipped.Name);
            json.WriteString("reason", skipped.Reason);
        });
    }

    private Listing InstrumentedAssemblies()
    {
        List<string[]> rows = [];
        foreach (var assembly in result.Assemblies)
        {
            var length = Numbers.Rounded(assembly.Length);
            var lines = assembly.LengthsEstimated ? $"about {length}" : length;
            rows.Add([assembly.Name, Numbers.Count(assembly.Methods), Numbers.Count(assembly.Segments), lines]);
        }

        var title = $"Instrumented {Wording.Count(result.Assemblies.Length, "assembly", "assemblies")}";
        return new Listing(title, [Column.Text("Assembly"), new("Methods"), new("Segments"), new("Lines")], [.. rows]);
    }

    private Listing SkippedFiles()
    {
        var rows = result.Skipped.Select(skipped => new[] { skipped.Name, skipped.Reason });
        return new Listing("Copied as they are", [Column.Text("File"), Column.Text("Because")], [.. rows]);
    }
}
