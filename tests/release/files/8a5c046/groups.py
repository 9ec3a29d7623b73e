from axiomatics import Violation


def staying_home(rule, profile, tau, pick):
    voter, size = pick.group(profile)
    if rule(profile.replace_group(voter, (), size), tau) != rule(profile, tau):
        return Violation("The group changes the outcome by staying home.")
    return None
