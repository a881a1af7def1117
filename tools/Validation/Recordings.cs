using ProfileScaler.Tools;

namespace Validation;

/// <summary>The profiles of one sample, made and analysed through the command line.</summary>
internal sealed class Recordings(ProfileScalerCli cli, ScratchFolder folder, string sample)
{
    private const string Extension = ".psprof";

    public void Instrument(string driverProject, string demandMethod) =>
        cli.Run(
            "instrument",
            driverProject,
            "--out",
            folder["counted"],
            "--include",
            $"{sample}.Logic",
            "--demand",
            demandMethod
        );

    public void Record(string profile, string generator, int demands, int seed) =>
        cli.Run(
            "run",
            "--out",
            PathOf(profile),
            "--",
            "dotnet",
            folder[$"counted/{sample}.Driver.dll"],
            generator,
            $"{demands}",
            $"{seed}"
        );

    public void Merge(string profile, IEnumerable<string> parts) =>
        cli.Run(["merge", .. parts.Select(PathOf), "--out", PathOf(profile)]);

    public Comparison Compare(string test, string field) =>
        cli.Json<Comparison>("compare", "--test", PathOf(test), "--field", PathOf(field));

    public double PathBound(string test, string limitsFile) =>
        cli.Json<WorstCase>("worst-case", "--test", PathOf(test), "--limits", limitsFile).PathBound
        ?? throw new ToolFailedException(
            $"{sample} has no path bound. Run worst-case on it to see what {limitsFile} lacks."
        );

    /// <summary>Each candidate's share of the demands in the fair mix.</summary>
    public IEnumerable<(string Candidate, double Weight)> FairMix(IEnumerable<string> candidates) =>
        cli.Json<Recommendation>([
                "recommend",
                .. candidates.SelectMany(candidate => new[] { "--candidate", PathOf(candidate) }),
            ])
            .Mix.Select(part => (Path.GetFileNameWithoutExtension(part.Name), part.Weight));

    private string PathOf(string profile) => folder[profile + Extension];

    private sealed record WorstCase(double? PathBound);

    private sealed record Recommendation(MixPart[] Mix);

    private sealed record MixPart(string Name, double Weight);
}

/// <summary>What <c>compare</c> prints.</summary>
internal sealed record Comparison(double ScaleFactor, ComparedSegment[] Segments)
{
    /// <summary>The segment in which the faulty line starts.</summary>
    public ComparedSegment At(SeededFault seeded) =>
        Segments.First(segment =>
            Path.GetFileName(segment.File) == seeded.Fault.File && segment.Lines.Contains(seeded.Line)
        );
}

internal sealed record ComparedSegment(string? File, int[] Lines, double TestRate, double FieldRate);
