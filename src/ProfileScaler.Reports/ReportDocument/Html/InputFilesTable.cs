using System.Security.Cryptography;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles;

namespace ProfileScaler.Reports.ReportDocument.Html;

/// <summary>The assessor's table of the files that a report was made from, each with its SHA-256 hash.</summary>
internal static class InputFilesTable
{
    public static Markup Render(Findings findings)
    {
        Column[] columns = [Column.Text("Role"), Column.Text("File"), Column.Text("Holds"), Column.Text("SHA-256")];
        return HtmlTable.From("Input files", columns, FilesOf(findings), Row, interactive: false);
    }

    private static List<UsedFile> FilesOf(Findings findings)
    {
        var options = findings.Options;
        List<UsedFile> files = [];
        if (options.Test is not null)
        {
            files.Add(ProfileFile("Test", options.Test));
        }

        if (options.Field is not null)
        {
            files.Add(ProfileFile("Field", options.Field));
        }

        files.AddRange(options.Modules.Select(module => ProfileFile("Module tests", module)));
        files.AddRange(options.Candidates.Select(candidate => ProfileFile("Candidate", candidate)));
        if (options.Flow.Limits is not null)
        {
            files.Add(new UsedFile("Limits", options.Flow.Limits.Path, Contents: ""));
        }

        files.AddRange(findings.Results.Select(result => new UsedFile("Result", result.Path, Contents: "")));
        return files;
    }

    private static UsedFile ProfileFile(string role, SegmentTable profile)
    {
        var recordsFailures = profile.Recording is not null || profile.Failures > 0;
        var failures = recordsFailures ? Wording.Count(profile.Failures, "failure") : "no record of failures";
        var completeness = profile.Complete ? "complete" : "incomplete";
        List<string> contents = [DescribeDemands(profile), failures, completeness];
        foreach (var label in profile.Recording?.Labels ?? [])
        {
            contents.Add($"{label.Key}={label.Value}");
        }

        return new UsedFile(role, profile.Name, string.Join(", ", contents));
    }

    private static string DescribeDemands(SegmentTable profile)
    {
        if (profile.Demands is null)
        {
            return "an unknown number of demands";
        }

        var origin = profile.Recording?.DemandSources ?? DemandSources.Given;
        return $"{Wording.Count(profile.Demands.Value, "demand")} ({origin.Describe()})";
    }

    private static Cell[] Row(UsedFile file) =>
        [file.Role, file.Path, file.Contents, Markup.Of($"<code>{Hash(file.Path)}</code>")];

    /// <summary>The hash of the file as it is now. A profile that was made in memory has a name but no file.</summary>
    private static string Hash(string path)
    {
        if (!File.Exists(path))
        {
            return "not a file";
        }

        var bytes = InputFile.ReadAllBytes(path);
        return Convert.ToHexStringLower(SHA256.HashData(bytes));
    }

    /// <summary>An input file, the part that it plays, and a few words on what it holds.</summary>
    private sealed record UsedFile(string Role, string Path, string Contents);
}
