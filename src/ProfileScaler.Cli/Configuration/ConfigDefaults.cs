using System.CommandLine;
using ProfileScaler.Cli.Options;
using ProfileScaler.Input;

namespace ProfileScaler.Cli.Configuration;

/// <summary>
/// Gives the settings of <c>profilescaler.json</c> to the options of one run of a command, and says what it did. A
/// scope that was narrowed unseen, or a gate that was passed over unseen, would make a result look better than it is.
/// </summary>
internal sealed class ConfigDefaults(OptionValues run, Terminal terminal)
{
    private readonly ProfilePreview profiles = new(run);
    private readonly List<string> notes = [];
    private readonly List<string> warnings = [];

    /// <exception cref="BadInputException">
    /// The file is wrong, even in a part that this command does not use.
    /// </exception>
    public void Apply(string path)
    {
        var settings = new ConfigReader(path).Read(terminal.Warn);
        settings.ForEach(RequireValid);

        var scope = new ScopeInAnalysis(run, profiles, notes.Add, warnings.Add);
        List<ConfigSetting> applied = [];
        foreach (var setting in settings)
        {
            var fitted = Applies(setting) ? scope.Fit(setting) : null;
            if (fitted is not null)
            {
                run.Replace(run.Named(fitted.Key.Option)!, fitted.Values);
                applied.Add(fitted);
            }
        }

        terminal.Say(Heading(path, applied));
        notes.ForEach(note => terminal.Say($"  {note}"));
        terminal.WarnAll(warnings);
    }

    private static IEnumerable<Command> AllUnder(Command command) =>
        command.Subcommands.SelectMany(AllUnder).Prepend(command);

    private string Heading(string path, List<ConfigSetting> applied)
    {
        if (applied.Count > 0)
        {
            return $"Using {path}: {string.Join(' ', applied.Select(setting => setting.AsFlags()))}";
        }

        var leavesSomeAside = notes.Count > 0 || warnings.Count > 0;
        return leavesSomeAside
            ? $"Using {path}, whose settings for this command are all left aside, as follows."
            : $"Using {path}, which has no setting for this run.";
    }

    /// <summary>Puts the values through the checks of their option, on the first command that has it.</summary>
    private void RequireValid(ConfigSetting setting)
    {
        var commands = AllUnder(run.CommandLine.RootCommandResult.Command).Prepend(run.Command);
        foreach (var command in commands)
        {
            var option = command.Options.FirstOrDefault(each => each.Name == setting.Key.Option);
            if (option is null)
            {
                continue;
            }

            var parsed = OptionValues.ParseAlone(command, option, setting.Values);
            var error = parsed.GetResult(option)?.Errors.FirstOrDefault();
            if (error is not null)
            {
                var problem = error.Message.Replace(option.Name, $"\"{setting.Key.Name}\"", StringComparison.Ordinal);
                throw new BadInputException($"{setting.Where}: {problem}");
            }

            return;
        }
    }

    /// <summary>
    /// Decides whether the setting is for this run, and notes the reason if the user may expect it to be.
    /// </summary>
    private bool Applies(ConfigSetting setting)
    {
        var key = setting.Key;
        var option = run.Named(key.Option);
        if (option is null || !key.Concerns(run))
        {
            NoteIfGateOfAnotherCommand(key);
            return false;
        }

        if (run.IsTyped(option))
        {
            Override(key, option);
            return false;
        }

        if (key.Needs is not null && !IsOn(key.Needs))
        {
            NoteMissingInput(setting);
            return false;
        }

        return key.Name != ConfigKeys.Limits || LimitsApply(setting);
    }

    private void NoteIfGateOfAnotherCommand(ConfigKey key)
    {
        var checksGates = run.Command.Options.OfType<GateLimit>().Any();
        if (key.IsGate && checksGates)
        {
            notes.Add($"The gate \"{key.Name}\" is not checked, as its figure is not one that this run judges.");
        }
    }

    /// <summary>A flag replaces a whole list, and a flag with an empty value leaves the list empty.</summary>
    private void Override(ConfigKey key, Option option)
    {
        notes.Add($"{option.Name} on the command line replaces \"{key.Name}\".");
        if (key.Kind == ConfigValueKind.List && run.TextsOf(option.Name) is [""])
        {
            run.Replace(option, []);
        }
    }

    private bool IsOn(string name) => run.Named(name) is Option<bool> onOrOff ? run.Of(onOrOff) : run.Has(name);

    private void NoteMissingInput(ConfigSetting setting)
    {
        var key = setting.Key;
        if (key.IsGate)
        {
            warnings.Add($"The gate \"{key.Name}\" is not checked, as it needs {key.Needs}.");
        }
        else
        {
            notes.Add($"\"{key.Name}\" is not applied, as it needs {key.Needs}.");
        }
    }

    /// <summary>Limits are for a recording. Their file must exist, except in the run that first writes it.</summary>
    private bool LimitsApply(ConfigSetting limits)
    {
        if (profiles.Test() is { HasFlowGraph: false } table)
        {
            notes.Add($"\"{limits.Key.Name}\" is not applied, as {table.Name} has no loops or calls to limit.");
            return false;
        }

        var path = limits.Values[0];
        if (Path.Exists(path))
        {
            return true;
        }

        var destination = run.Of<string?>("--write-limits");
        if (!string.IsNullOrEmpty(destination) && Path.GetFullPath(destination) == path)
        {
            return false;
        }

        throw new BadInputException(
            $"{limits.Where}: there is no file {path}. Mend the path, which is relative to this file, "
                + "or write the limits there with 'worst-case --write-limits'."
        );
    }
}
