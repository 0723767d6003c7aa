# To get a token: at https://api.slack.com/apps choose Create New App, then
# "From a manifest", and paste this. Install the app in your workspace, and
# copy a token from OAuth & Permissions. The user token (xoxp-) reads all that
# you can; the bot token (xoxb-) only the channels that the bot is in.
display_information:
  name: Gapless
features:
  bot_user:
    display_name: gapless
oauth_config:
  scopes:
    bot: [channels:read, channels:history, channels:join, groups:read,
      groups:history, im:read, im:history, mpim:read, mpim:history,
      users:read, users:read.email, usergroups:read, files:read]
    user: [channels:read, channels:history, groups:read, groups:history,
      im:read, im:history, mpim:read, mpim:history, users:read,
      users:read.email, usergroups:read, files:read]
