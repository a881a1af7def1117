using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.Doubting;
using ProfileScaler.Profiles.Formats;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Windows;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles;

/// <summary>Makes a profile from the counter files that instrumented processes write.</summary>
public static class CounterFolder
{
    /// <summary>The environment variable that tells an instrumented program where to write its counter file.</summary>
    public const string Variable = Recording.FolderVariable;

    /// <summary>
    /// The environment variable that has an instrumented program record reach. Its value N follows one demand in N,
    /// drawn at random, so 1 follows them all.
    /// </summary>
    public const string PerDemandVariable = Recording.PerDemandVariable;

    /// <summary>
    /// Adds up every process's latest counts. The folder is left as it is, so collecting twice counts nothing twice.
    /// </summary>
    /// <param name="folder">The folder that <see cref="Variable"/> named.</param>
    /// <param name="demands">
    /// T, the number of demands, if known. Otherwise it is the requests, the calls of the demand methods, or one for
    /// each process.
    /// </param>
    /// <param name="warn">Told of each damaged file, which is left out.</param>
    /// <exception cref="BadInputException">Nothing was counted.</exception>
    public static Profile Collect(string folder, long? demands = null, Action<string>? warn = null)
    {
        var total = new FolderTotal();
        var files = ReadAtLeastOneProcess(folder, warn, total.Add);
        var profile = total.ToProfile();
        profile = profile with { Complete = profile.Complete && !files.AnyDamaged, Baseline = total.ToBaseline() };
        return SettleDemands(profile, demands, warn);
    }

    /// <summary>
    /// Collects a window: only what has been counted since an earlier profile of the folder, which may itself be a
    /// window.
    /// </summary>
    /// <param name="folder">The folder that <see cref="Variable"/> named.</param>
    /// <param name="since">The path of the earlier profile.</param>
    /// <param name="demands">T, the number of demands in the window, if known.</param>
    /// <param name="warn">Told of each damaged file, which is left out.</param>
    /// <exception cref="BadInputException">The window is empty, or cannot be exact.</exception>
    public static Profile CollectSince(string folder, string since, long? demands = null, Action<string>? warn = null)
    {
        var baseline = ProfileFile.Read(since).Baseline;
        if (baseline.IsEmpty)
        {
            throw new BadInputException(
                $"{since} was not written by 'collect', so no window starts at it. "
                    + $"Give --since the last profile that was collected from {folder}."
            );
        }

        // The total of the whole folder is needed too, as the point from which the next window will start.
        var total = new FolderTotal();
        var window = new Window(folder, since, baseline);
        void AddToBoth(CountedProcess process)
        {
            total.Add(process);
            window.Add(process);
        }

        var files = ReadAtLeastOneProcess(folder, warn, AddToBoth);
        var profile = window.ToProfile(files.AnyDamaged, demandsGiven: demands is not null);
        var complete = total.ToProfile().Complete && !files.AnyDamaged;
        profile = profile with { Complete = complete, Baseline = total.ToBaseline() };
        return SettleDemands(profile, demands, warn);
    }

    /// <summary>The total of the folder's files, or null if it has none.</summary>
    internal static Profile? Sum(string folder, MapCache maps, Action<string>? warn)
    {
        var total = new FolderTotal();
        var files = ReadProcesses(folder, maps, warn, total.Add);
        if (files.Whole == 0)
        {
            return null;
        }

        var profile = total.ToProfile();
        return profile with { Complete = profile.Complete && !files.AnyDamaged };
    }

    /// <summary>Returns the profile as it is, unless it has no demands and so can give no rates.</summary>
    internal static Profile RequireDemands(Profile profile)
    {
        if (profile.Demands > 0)
        {
            return profile;
        }

        if (profile.Assemblies.Any(assembly => assembly.Map.CountsRequests()))
        {
            throw new BadInputException(
                "No demands were counted: no HTTP request has ended, other than any that --exclude-path leaves out. "
                    + "Record until one has. If the program does not use ASP.NET Core, leave out --requests."
            );
        }

        var methods = profile.Assemblies.SelectMany(assembly => assembly.Map.Methods);
        var names = methods.Where(method => method.IsDemand).Select(method => method.Name).Distinct();
        throw new BadInputException(
            $"No demands were counted: {string.Join(" and ", names)} never ran. "
                + "Instrument with another --demand method, or give --demands N."
        );
    }

    private static Profile SettleDemands(Profile profile, long? givenDemands, Action<string>? warn)
    {
        Doubt.WarnOfReplacedDemands(profile, givenDemands, warn);
        profile.DemandSources.WarnOfMixture(warn);
        return givenDemands is null ? RequireDemands(profile) : profile.WithDemands(givenDemands.Value);
    }

    private static FilesRead ReadAtLeastOneProcess(string folder, Action<string>? warn, Action<CountedProcess> take)
    {
        if (!Directory.Exists(folder))
        {
            throw new BadInputException($"There is no folder {folder}. Name the folder that {Variable} was set to.");
        }

        var files = ReadProcesses(folder, new MapCache(), warn, take);
        if (files.Whole == 0)
        {
            throw new BadInputException(
                $"Nothing was counted: {folder} has no counter files. "
                    + $"Start the program from the output folder of 'instrument', with {Variable} set to this folder."
            );
        }

        return files;
    }

    /// <summary>Passes on the processes one at a time, so that a large folder is never in memory at once.</summary>
    private static FilesRead ReadProcesses(
        string folder,
        MapCache maps,
        Action<string>? warn,
        Action<CountedProcess> take
    )
    {
        var damageMessages = new List<string>();
        var excludedPaths = new ExcludedPathTally();
        var wholeFiles = 0;
        foreach (var paths in LatestSnapshots.In(folder))
        {
            try
            {
                var snapshots = paths.ConvertAll(path => CounterFile.Read(InputFile.ReadAllBytes(path)));
                var process = CountedProcess.Of(snapshots, maps);
                take(process);
                excludedPaths.Add(process);
                wholeFiles++;
            }
            catch (InvalidDataException cause)
            {
                damageMessages.Add($"Cannot read the counter file {paths[0]}: {cause.Message}.");
            }
        }

        if (wholeFiles == 0 && damageMessages.Count > 0)
        {
            throw new BadInputException($"{damageMessages[0]} No other file there is whole, so record again.");
        }

        foreach (var message in damageMessages)
        {
            warn?.Invoke($"{message} It is left out, and the profile is marked incomplete.");
        }

        excludedPaths.WarnOfUnmatched(warn);
        return new FilesRead(wholeFiles, AnyDamaged: damageMessages.Count > 0);
    }

    /// <summary>How many counter files were read whole, and whether any other had to be left out.</summary>
    private readonly record struct FilesRead(int Whole, bool AnyDamaged);
}
