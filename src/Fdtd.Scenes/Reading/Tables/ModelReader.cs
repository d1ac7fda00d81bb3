using System.Collections.Immutable;
using Fdtd.Core.Empirical;
using Fdtd.Core.Registry;

namespace Fdtd.Scenes.Reading.Tables;

/// <summary>Reads [models.M].</summary>
internal static class ModelReader
{
    /// <summary>
    /// Reads the controls that are set. The running model's defaults go only into the resolved scene.
    /// </summary>
    public static ImmutableDictionary<string, ImmutableDictionary<string, object>> Read(Section top, string running)
    {
        ImmutableDictionary<string, ImmutableDictionary<string, object>> models = [];
        if (!top.Has("models") && ModelKind.Of(running).UsesBackend)
        {
            return models;
        }

        Section tables = top.Table("models");
        foreach (ModelKind model in ModelKind.Empirical.Where(model => model.Name == running || tables.Has(model.Name)))
        {
            Section table = tables.Table(model.Name);
            ImmutableDictionary<string, object> controls = [];
            foreach (Control control in model.Controls())
            {
                if (table.Take(control.Name) is { } node && table.Has(control.Name))
                {
                    controls = controls.Add(control.Name, node.Value);
                }
            }

            models = controls.IsEmpty ? models : models.Add(model.Name, controls);
        }

        return models;
    }
}
