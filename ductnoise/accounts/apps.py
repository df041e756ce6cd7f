from django.apps import AppConfig


class AccountsConfig(AppConfig):
    name = "ductnoise.accounts"

    def ready(self) -> None:
        from ductnoise.accounts import joining  # noqa: F401 (it connects its receivers)
