using System.Text.Json;
using ProfileScaler.Tools;
using Validation.Libraries.Measures;
using Validation.Libraries.RealFaults;

namespace Validation.Libraries;

/// <summary>The command line of the experiments on real libraries.</summary>
internal static class LibraryCommands
{
    private const string Usage = """
        Give one of these:
          (nothing)                      the two samples
          seeded [LIBRARY...]            seeded faults in every real library, or in those named
          seeded LIBRARY --field FOLDER  the same with your own files as the field; the tables are only printed
          tables                         the tables of seeded faults again, from the evidence that was kept
          real                           real faults in older releases
        """;

    public static void Run(string[] arguments)
    {
        switch (arguments)
        {
            case ["seeded"]:
                Measure(Library.All);
                break;
            case ["seeded", string name, "--field", string folder]:
                MeasureOwnField(Library.Named(name), folder);
                break;
            case ["seeded", .. string[] names]:
                Measure([.. names.Select(Library.Named)]);
                break;
            case ["tables"]:
                WriteTables();
                break;
            case ["real"]:
                Page.Update([("real faults", RealFaultExperiment.Run(ProfileScalerCli.Build()))]);
                Console.WriteLine($"Wrote the table of real faults in {Page.Location}.");
                break;
            default:
                throw new ToolFailedException(Usage);
        }
    }

    private static void Measure(IEnumerable<Library> libraries)
    {
        var cli = ProfileScalerCli.Build();
        foreach (Library library in libraries)
        {
            Evidence evidence = SeededFaultExperiment.Run(cli, library, fieldFolder: null);
            File.WriteAllText(EvidenceFile(library), JsonSerializer.Serialize(evidence));
        }

        WriteTables();
    }

    private static void MeasureOwnField(Library library, string folder) =>
        Print([SeededFaultExperiment.Run(ProfileScalerCli.Build(), library, folder)]);

    /// <summary>The page is changed only when there is evidence for every library, so that it loses no rows.</summary>
    private static void WriteTables()
    {
        Evidence[] kept =
        [
            .. from path in Library.All.Select(EvidenceFile)
            where File.Exists(path)
            select JsonSerializer.Deserialize<Evidence>(File.ReadAllText(path)),
        ];
        if (kept.Length < Library.All.Length)
        {
            Print(kept);
            Console.WriteLine($"{Page.Location} stays as it is until every library has been measured.");
            return;
        }

        Page.Update(SeededFaultTables.Of(kept));
        Console.WriteLine($"Wrote the tables of {Page.Location}.");
    }

    private static void Print(Evidence[] libraries)
    {
        foreach ((string name, string table) in SeededFaultTables.Of(libraries))
        {
            Console.WriteLine($"## {name}\n\n{table}\n");
        }
    }

    private static string EvidenceFile(Library library) =>
        Repository.PathOf($"artifacts/validation/{library.Name}.json");
}
