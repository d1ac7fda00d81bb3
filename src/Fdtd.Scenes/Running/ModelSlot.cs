using Fdtd.Core;

namespace Fdtd.Scenes.Running;

/// <summary>Owns a run's model, and can make it again, since a restore that fails half way corrupts it.</summary>
internal sealed class ModelSlot(Func<RotaryModel> make) : IDisposable
{
    private RotaryModel? model = make();

    public RotaryModel Model => model ??= make();

    public void Renew() => Dispose();

    public void Dispose()
    {
        model?.Dispose();
        model = null;
    }
}
