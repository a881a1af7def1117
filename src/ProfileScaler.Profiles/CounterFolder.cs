using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.Formats;
using ProfileScaler.Profiles.Windows;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles;

/// <summary>Makes a profile from the counter files that instrumented processes write.</summary>
public static class CounterFolder
{
    /// <summary>The environment variable that tells an instrumented program where to write its counter file.</summary>
    public const string Variable = Recording.FolderVariable;

    /// <summary>Adds up every process's latest counts. The folder is left as it is, so collecting twice counts nothing twice.</summary>
    /// <param name="folder">The folder that <see cref="Variable"/> named.</param>
    /// <param name="demands">T, if known. Otherwise it is the entries to the demand methods, or one for each process.</param>
    /// <param name="warn">Told of each damaged file, which is left out.</param>
    /// <exception cref="BadInputException">Nothing was counted.</exception>
    public static Profile Collect(string folder, long? demands = null, Action<string>? warn = null)
    {
        var total = new FolderTotal();
        var damaged = ReadSome(folder, warn, total.Add);
        var profile = total.ToProfile();
        return Finish(profile with { Complete = profile.Complete && !damaged, Baseline = total.ToBaseline() }, demands);
    }

    /// <summary>The window after an earlier profile of the folder, which may itself be a window.</summary>
    /// <param name="folder">The folder that <see cref="Variable"/> named.</param>
    /// <param name="since">The path of the earlier profile.</param>
    /// <param name="demands">The window's T, if known.</param>
    /// <param name="warn">Told of each damaged file, which is left out.</param>
    /// <exception cref="BadInputException">The window is empty, or cannot be exact.</exception>
    public static Profile CollectSince(string folder, string since, long? demands = null, Action<string>? warn = null)
    {
        var baseline = ProfileFile.Read(since).Baseline;
        if (baseline.IsEmpty)
        {
            throw new BadInputException(
                $"{since} was not written by 'collect', so no window starts at it. Give --since the last profile that was collected from {folder}."
            );
        }

        var (total, window) = (new FolderTotal(), new Window(folder, since, baseline));
        var damaged = ReadSome(folder, warn, process =>
        {
            total.Add(process);
            window.Add(process);
        });
        var profile = window.ToProfile(damaged, demandsGiven: demands is not null);
        return Finish(
            profile with
            {
                Complete = total.ToProfile().Complete && !damaged,
                Baseline = total.ToBaseline(),
            },
            demands
        );
    }

    /// <summary>The total of the folder's files, or null if it has none.</summary>
    internal static Profile? Sum(string folder, Action<string>? warn)
    {
        var total = new FolderTotal();
        var (read, damaged) = Read(folder, warn, total.Add);
        var profile = total.ToProfile();
        return read == 0 ? null : profile with { Complete = profile.Complete && !damaged };
    }

    internal static Profile RequireDemands(Profile profile)
    {
        if (profile.Demands > 0)
        {
            return profile;
        }

        var methods = profile
            .Assemblies.SelectMany(assembly => assembly.Map.Methods)
            .Where(method => method.IsDemand)
            .Select(method => method.Name);
        throw new BadInputException(
            $"No demands were counted: {string.Join(" and ", methods.Distinct())} never ran. Instrument with another --demand method, or give --demands N."
        );
    }

    private static Profile Finish(Profile profile, long? demands) =>
        demands is { } given ? profile.WithDemands(given) : RequireDemands(profile);

    /// <summary>Reads a folder that must have counter files, and returns whether any was damaged.</summary>
    private static bool ReadSome(string folder, Action<string>? warn, Action<CountedProcess> take)
    {
        if (!Directory.Exists(folder))
        {
            throw new BadInputException($"There is no folder {folder}. Name the folder that {Variable} was set to.");
        }

        return Read(folder, warn, take) is (> 0, var damaged)
            ? damaged
            : throw new BadInputException(
                $"Nothing was counted: {folder} has no counter files. Start the program from the output folder of 'instrument', with {Variable} set to this folder."
            );
    }

    private static (int Read, bool Damaged) Read(string folder, Action<string>? warn, Action<CountedProcess> take)
    {
        var maps = new MapCache();
        var damaged = new List<string>();
        var read = 0;
        foreach (var path in LatestSnapshots.In(folder))
        {
            try
            {
                take(CountedProcess.Of(CounterFile.Read(InputFile.ReadAllBytes(path)), maps));
                read++;
            }
            catch (InvalidDataException cause)
            {
                damaged.Add($"Cannot read the counter file {path}: {cause.Message}.");
            }
        }

        if (read == 0 && damaged.Count > 0)
        {
            throw new BadInputException($"{damaged[0]} No other file there is whole, so record again.");
        }

        damaged.ForEach(message => warn?.Invoke($"{message} It is left out, and the profile is marked incomplete."));
        return (read, damaged.Count > 0);
    }
}
